import { suite } from './suite.js';

export const inheritance = suite({
  name: 'inheritance',
  description: 'Single-table and joined hierarchies, with relations on bases and on subtypes',
  rules: ['stored-graph', 'flush-order', 'second-flush'],
  traits: { 'one-sided': 5 },
  commands: { edit: 10, create: 14, remove: 12, share: 0 },
});
