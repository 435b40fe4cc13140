import { suite } from './suite.js';

export const flushOrder = suite({
  name: 'flush-order',
  description: 'Unique values that change hands, required keys, and cycles of new or deleted rows',
  rules: ['flush-order', 'constraints', 'call-order', 'key-action'],
  traits: {
    unique: 75,
    required: 60,
    'type-cycle': 45,
    'self-reference': 30,
    'remove-cascade': 60,
    'one-sided': 5,
  },
  commands: { exchange: 8, create: 14, succeed: 14, remove: 8, undo: 1, refill: 1, share: 0 },
});
