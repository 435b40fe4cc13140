import { plain } from './plain.js';
import type { Suite } from './suite.js';

export const inheritance: Suite = {
  name: 'inheritance',
  description: 'Single-table and joined hierarchies, with relations on bases and on subtypes',
  rules: ['stored-graph', 'flush-order', 'second-flush'],
  traits: {
    ...plain.traits,
    'single-table-inheritance': 70,
    'joined-inheritance': 70,
    'composite-key': 12,
    'derived-key': 10,
    version: 15,
    eager: 10,
    query: 15,
    merge: 5,
    'one-sided': 5,
  },
  commands: { ...plain.commands, edit: 10, create: 14, remove: 12, share: 0 },
};
