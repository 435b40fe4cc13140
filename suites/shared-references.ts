import { suite } from './suite.js';

export const sharedReferences = suite({
  name: 'shared-references',
  description: 'Targets with several owners, and collection objects that are shared or handed over',
  rules: ['stored-graph', 'untouched-rows', 'remove-cascade'],
  traits: {
    'many-to-many': 90,
    'many-to-one': 55,
    'one-to-one': 15,
    'one-way': 60,
    'upward-remove-cascade': 25,
    assign: 20,
    unloaded: 45,
    unique: 10,
  },
  commands: { share: 5, link: 14, refill: 8, edit: 8, exchange: 1 },
});
