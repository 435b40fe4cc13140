import { suite } from './suite.js';

export const cycles = suite({
  name: 'cycles',
  description: 'Rows that refer to each other or to themselves, through nullable, required and deferred keys',
  rules: ['flush-order', 'persist-cascade', 'remove-cascade'],
  traits: {
    'type-cycle': 100,
    'self-reference': 35,
    required: 80,
    'required-cycle': 75,
    'many-to-one': 90,
    'many-to-many': 10,
    'generated-key': 35,
    unique: 10,
    'one-sided': 5,
  },
  commands: { create: 30, remove: 12, edit: 2, exchange: 1, undo: 1, refill: 1, share: 0 },
});
