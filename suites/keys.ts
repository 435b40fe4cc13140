import { plain } from './plain.js';
import type { Suite } from './suite.js';

export const keys: Suite = {
  name: 'keys',
  description: 'Sequence, UUID, composite and derived keys, composite and deferred constraints, and versions',
  rules: ['stored-graph', 'flush-order', 'version'],
  traits: {
    ...plain.traits,
    'composite-key': 55,
    'derived-key': 50,
    'sequence-key': 20,
    'uuid-key': 15,
    'zero-key': 25,
    'composite-unique': 30,
    'deferred-key': 20,
    'deferred-unique': 15,
    version: 25,
    'required-cycle': 20,
    'one-to-one': 65,
    reference: 35,
    'single-table-inheritance': 5,
    'joined-inheritance': 5,
    merge: 5,
    'one-sided': 5,
  },
  commands: { ...plain.commands, edit: 12, create: 14, succeed: 8, share: 0 },
};
