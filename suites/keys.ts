import { suite } from './suite.js';

export const keys = suite({
  name: 'keys',
  description: 'Sequence, UUID, composite and derived keys, composite and deferred constraints, and versions',
  rules: ['stored-graph', 'flush-order', 'version'],
  traits: { 'required-cycle': 20, 'one-to-one': 65, reference: 35, 'one-sided': 5 },
  commands: { edit: 12, create: 14, succeed: 8, share: 0 },
});
