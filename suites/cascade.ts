import { plain } from './plain.js';
import type { Suite } from './suite.js';

export const cascade: Suite = {
  name: 'cascade',
  description: 'Persist and remove cascades, and onDelete, through trees, diamonds and cycles',
  rules: ['persist-cascade', 'remove-cascade', 'key-action', 'unsaved-target', 'removed-target'],
  traits: {
    ...plain.traits,
    'persist-cascade': 85,
    'remove-cascade': 85,
    'upward-remove-cascade': 25,
    'on-delete': 40,
    unique: 15,
    reckless: 30,
  },
  commands: { ...plain.commands, create: 16, remove: 16, lifecycle: 4, exchange: 1, share: 0 },
};
