/** Objects that are loaded in part, again or for reading alone, lazy fields, and patches. Their commands are in generators/steps. */
import { omit } from '../../base/collections.js';
import { isSupplied } from '../../scenario/supplied.js';
import { withFieldSpecs } from '../edits.js';
import { family } from '../family.js';

/** Names that mean something to JavaScript itself. */
export const SPECIAL_KEYS = ['__proto__', 'constructor', 'prototype'];

const weights = { 'partial-state': 55, mixed: 5 };

export const lazyFields = family({
  features: {
    'lazy-field': {
      entity: ({ fields }) => fields.some(({ lazy }) => lazy),
      weights: {
        'partial-state': 35,
        'second-writer': 5,
        'direct-writes': 5,
        lifecycle: 5,
        settings: 10,
        mixed: 4,
      },
    },
  },
  options: ['field.lazy'],
  stage: 'restrictions',
  generate(decorator) {
    decorator.entities('lazy-field', 70, (spec) => {
      const free = Object.values(spec.fields ?? {}).filter(
        (field) => !field.unique && !field.in && !isSupplied(field),
      );
      const field = decorator.choices.chance(50) ? decorator.choices.pick(free) : undefined;
      if (field) field.lazy = true;
      else spec.fields = { ...spec.fields, essay: { lazy: true } };
    });
  },
  without: (scenario) => [withFieldSpecs(scenario, (field) => omit(field, 'lazy'))],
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
    'unmapped-patch': {
      step: (step) => step.op === 'patch' && !!step.unmapped?.length,
      weights: { 'partial-state': 35, mixed: 20 },
    },
    'special-patch-key': {
      step: (step) =>
        step.op === 'patch' &&
        !!step.unmapped?.some((key) => SPECIAL_KEYS.includes(key) || key in Object.prototype),
      weights: { 'partial-state': 70, mixed: 70 },
    },
    preload: {
      step: (step) => step.op === 'patch' && !!step.preload,
      weights: { 'partial-state': 40, mixed: 30 },
    },
  },
  needs: {
    'patch-as-text': ['patch'],
    preload: ['patch'],
    'unmapped-patch': ['patch'],
    'special-patch-key': ['unmapped-patch'],
  },
});
