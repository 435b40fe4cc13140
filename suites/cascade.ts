import { suite } from './suite.js';

export const cascade = suite({
  name: 'cascade',
  description: 'Persist and remove cascades, and onDelete, through trees, diamonds and cycles',
  rules: ['persist-cascade', 'remove-cascade', 'key-action', 'unsaved-target', 'removed-target'],
  traits: {
    'persist-cascade': 85,
    'remove-cascade': 85,
    'upward-remove-cascade': 25,
    'on-delete': 40,
    unique: 15,
    reckless: 30,
  },
  commands: { create: 16, remove: 16, lifecycle: 4, exchange: 1, share: 0 },
});
