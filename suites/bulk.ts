import { suite } from './suite.js';

export const bulk = suite({
  name: 'bulk',
  description: 'Several rows of one table inserted, updated or deleted in one flush, under every kind of key',
  rules: ['stored-graph', 'untouched-rows', 'no-crash'],
  traits: {
    bulk: 100,
    'one-to-one': 60,
    'self-reference': 10,
    'type-cycle': 10,
    required: 30,
    unique: 15,
    reference: 35,
    'one-sided': 5,
    reckless: 5,
  },
  commands: { edit: 24, create: 18, remove: 14, undo: 1, refill: 1, share: 0 },
});
