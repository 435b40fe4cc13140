import { suite } from './suite.js';

export const bothSides = suite({
  name: 'both-sides',
  description: 'Two-way relations edited on one side, the other or both, loaded and not',
  rules: ['both-sides', 'stored-graph'],
  traits: {
    'one-way': 0,
    'one-way-one-to-many': 0,
    'one-sided': 75,
    'one-to-one': 60,
    'many-to-many': 55,
    reference: 40,
    unloaded: 45,
    'unloaded-edit': 20,
    unique: 10,
  },
  commands: { shortcut: 12, link: 16, unlink: 10, undo: 6, refill: 5, succeed: 2, share: 0 },
});
