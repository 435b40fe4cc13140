/** Calls that write rows at once, past the context. Their commands are in generators/steps. */
import { rowsIn } from '../../scenario/direct-writes.js';
import { family } from '../family.js';

const call = { 'direct-writes': 70, supplied: 15, mixed: 6 };
const option = { 'direct-writes': 45, supplied: 30, mixed: 30 };

export const directWrites = family({
  features: {
    'many-rows': {
      step: (step) => rowsIn(step).length > 1,
      weights: { 'direct-writes': 70, supplied: 50, mixed: 50 },
    },
    'direct-insert': { step: ({ op }) => op === 'insert', weights: call },
    'direct-update': { step: ({ op }) => op === 'update', weights: call },
    'direct-delete': { step: ({ op }) => op === 'delete', weights: { 'direct-writes': 50, mixed: 4 } },
    'direct-upsert': { step: ({ op }) => op === 'upsert', weights: call },
    'inserted-objects': { step: (step) => step.op === 'insert' && !!step.objects, weights: option },
    'upserted-objects': { step: (step) => step.op === 'upsert' && !!step.objects, weights: option },
    'inserted-members': {
      step: (step) => rowsIn(step).some(([, values]) => Object.values(values).some(Array.isArray)),
      weights: option,
    },
    'returned-keys': { step: (step) => step.op === 'insert' && !!step.returning, weights: option },
    'upsert-on-field': {
      step: (step) => step.op === 'upsert' && !!step.on,
      weights: { 'direct-writes': 80, mixed: 60 },
    },
    'keeping-upsert': { step: (step) => step.op === 'upsert' && !!step.keep, weights: option },
    'conditional-upsert': { step: (step) => step.op === 'upsert' && !!step.where, weights: option },
    'stale-write': { step: (step) => 'stale' in step && !!step.stale, weights: option },
  },
  needs: {
    'inserted-objects': ['direct-insert'],
    'inserted-members': ['direct-insert'],
    'returned-keys': ['direct-insert'],
    'upserted-objects': ['direct-upsert'],
    'upsert-on-field': ['direct-upsert', 'unique'],
    'keeping-upsert': ['direct-upsert'],
    'conditional-upsert': ['direct-upsert'],
    'many-rows': ['direct-insert', 'direct-update', 'direct-upsert', 'direct-delete'],
    'stale-write': ['direct-update', 'direct-upsert', 'version'],
  },
});
