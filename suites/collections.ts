import { suite } from './suite.js';

export const collections = suite({
  name: 'collections',
  description: 'Bags, sets, lists and maps of values, ordered lists and sets of entities',
  rules: ['stored-graph', 'list-order'],
  traits: { 'many-to-many': 80, 'one-way-one-to-many': 25, replace: 60, assign: 10 },
  commands: { values: 25, reorder: 10, refill: 10, share: 0 },
});
