import { suite } from './suite.js';

export const lifecycle = suite({
  name: 'lifecycle',
  description: 'Merge, detach, refresh, queries, rollbacks and nested blocks; eager and read-only mappings',
  rules: [
    'merge',
    'detach',
    'refresh',
    'detached-target',
    'detached-object',
    'auto-flush',
    'rollback',
    'identity',
    'read-only-entity',
    'read-only-relation',
  ],
  traits: { reference: 35, 'one-sided': 5 },
  commands: { merge: 16, detach: 14, refresh: 10, query: 12, transaction: 14, misuse: 2, share: 0 },
});
