import { plain } from './plain.js';
import type { Suite } from './suite.js';

export const bulk: Suite = {
  name: 'bulk',
  description: 'Several rows of one table inserted, updated or deleted in one flush, under every kind of key',
  rules: ['stored-graph', 'untouched-rows', 'no-crash'],
  traits: {
    ...plain.traits,
    bulk: 100,
    'composite-key': 60,
    'derived-key': 50,
    'sequence-key': 8,
    'uuid-key': 10,
    'zero-key': 10,
    version: 25,
    'single-table-inheritance': 35,
    'joined-inheritance': 20,
    'one-to-one': 60,
    'self-reference': 10,
    'type-cycle': 10,
    required: 30,
    unique: 15,
    reference: 35,
    'one-sided': 5,
    reckless: 5,
  },
  commands: { ...plain.commands, edit: 24, create: 18, remove: 14, undo: 1, refill: 1, share: 0 },
};
