/** Objects that are loaded in part, again or for reading alone, and patches. Their commands are in generators/steps. */
import { family } from '../family.js';

const weights = { 'partial-state': 55, mixed: 5 };

export const lazyFields = family({
  features: { 'lazy-field': { entity: ({ fields }) => fields.some(({ lazy }) => lazy) } },
  options: ['field.lazy'],
  words: { field: ({ lazy }) => [lazy && 'lazy'] },
});

export const partialState = family({
  features: {
    'partial-load': { step: (step) => step.op === 'load' && !!step.only, factor: 'load', weights },
    'read-only-load': { step: (step) => step.op === 'load' && !!step.readOnly, factor: 'load', weights },
    'refreshing-load': {
      step: (step) => step.op === 'load' && !!step.refresh,
      factor: 'load',
      weights: { ...weights, 'second-writer': 25 },
    },
    patch: { step: ({ op }) => op === 'patch', weights: { 'partial-state': 70, mixed: 8 } },
    'patch-as-text': {
      step: (step) => step.op === 'patch' && !!step.asText,
      weights: { 'partial-state': 35, mixed: 30 },
    },
    'unmapped-patch': { step: (step) => step.op === 'patch' && !!step.unmapped?.length },
    preload: {
      step: (step) => step.op === 'patch' && !!step.preload,
      weights: { 'partial-state': 40, mixed: 30 },
    },
  },
  needs: {
    'patch-as-text': ['patch'],
    preload: ['patch'],
    'unmapped-patch': ['patch'],
  },
});
