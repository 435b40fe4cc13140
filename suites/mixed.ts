import { suite } from './suite.js';

export const mixed = suite({
  name: 'mixed',
  description: 'Everything together, with traits switched on and off at random',
  rules: [
    'stored-graph',
    'untouched-rows',
    'atomic-flush',
    'second-flush',
    'load',
    'in-memory',
    'load-independence',
    'no-crash',
  ],
});
