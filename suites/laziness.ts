import { suite } from './suite.js';

export const laziness = suite({
  name: 'laziness',
  description: 'References and unloaded relations that are edited, and then loaded or flushed',
  rules: ['stored-graph', 'untouched-rows', 'both-sides'],
  traits: {
    reference: 60,
    unloaded: 100,
    'unloaded-edit': 70,
    'one-sided': 65,
    'one-to-one': 70,
    'many-to-many': 70,
    'many-to-one': 60,
    'one-way': 20,
    required: 25,
    'orphan-removal': 25,
    unique: 10,
  },
  commands: {
    shortcut: 45,
    link: 12,
    unlink: 8,
    restate: 10,
    edit: 8,
    load: 6,
    succeed: 2,
    exchange: 2,
    share: 0,
  },
});
