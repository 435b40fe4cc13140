import { plain } from './plain.js';
import type { Suite } from './suite.js';

export const collections: Suite = {
  name: 'collections',
  description: 'Bags, sets, lists and maps of values, ordered lists and sets of entities',
  rules: ['stored-graph', 'list-order'],
  traits: {
    ...plain.traits,
    'value-collection': 70,
    'ordered-list': 60,
    'entity-set': 40,
    'many-to-many': 80,
    'one-way-one-to-many': 25,
    replace: 60,
    assign: 10,
    eager: 10,
    version: 15,
    merge: 15,
    'composite-key': 8,
    'joined-inheritance': 5,
  },
  commands: { ...plain.commands, values: 25, reorder: 10, refill: 10, share: 0 },
};
