import { suite } from './suite.js';

export const orphanRemoval = suite({
  name: 'orphan-removal',
  description: 'Members that leave, move, come back or are replaced under orphan removal',
  rules: ['orphan-removal', 'required-orphan'],
  traits: {
    'orphan-removal': 100,
    'one-to-one-orphan-removal': 45,
    'many-to-one': 85,
    'one-to-one': 55,
    'many-to-many': 15,
    'one-way': 20,
    replace: 50,
  },
  commands: { link: 14, unlink: 10, undo: 10, refill: 6, succeed: 8, create: 6, edit: 2, share: 0 },
});
