import { plain } from './plain.js';
import type { Suite } from './suite.js';

export const cycles: Suite = {
  name: 'cycles',
  description: 'Rows that refer to each other or to themselves, through nullable, required and deferred keys',
  rules: ['flush-order', 'persist-cascade', 'remove-cascade'],
  traits: {
    ...plain.traits,
    'type-cycle': 100,
    'self-reference': 35,
    required: 80,
    'required-cycle': 75,
    'deferred-key': 70,
    'many-to-one': 90,
    'many-to-many': 10,
    'generated-key': 35,
    'uuid-key': 10,
    'composite-key': 12,
    'single-table-inheritance': 10,
    'joined-inheritance': 5,
    unique: 10,
    'one-sided': 5,
  },
  commands: { ...plain.commands, create: 30, remove: 12, edit: 2, exchange: 1, undo: 1, refill: 1, share: 0 },
};
