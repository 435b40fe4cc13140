/** Steps beyond loading, editing and flushing. Their commands are in generators/steps. */
import type { Step } from '../../scenario/format.js';
import { family } from '../family.js';

export const programs = family({
  features: {
    query: {
      step: ({ op }) => op === 'query',
      factor: 'load',
      weights: {
        laziness: 20,
        inheritance: 15,
        values: 25,
        embedded: 35,
        columns: 40,
        settings: 25,
        lifecycle: 45,
        mixed: 15,
      },
    },
    alias: { step: ({ op }) => op === 'alias', isIncidental: true },
    inspect: {
      step: ({ op }) => op === 'inspect',
      isIncidental: true,
      weights: {
        values: 75,
        embedded: 75,
        'direct-writes': 60,
        supplied: 60,
        'second-writer': 60,
        'partial-state': 70,
        mixed: 25,
      },
    },
    iterate: { step: ({ op }) => op === 'iterate' },
    rollback: { step: ({ op }) => op === 'rollback', weights: { lifecycle: 35, mixed: 10 } },
    'open-flush': {
      step: (step) => step.op === 'flush' && step.commit === false,
      weights: { lifecycle: 45, mixed: 15 },
    },
    'nested-block': { step: ({ op }) => op === 'begin', weights: { lifecycle: 30, mixed: 8 } },
    'null-collection': { step: (step) => step.op === 'assign' && step.members === null },
    'unmodifiable-collection': { step: (step) => step.op === 'assign' && !!step.unmodifiable },
  },
  stage: 'behaviour',
  without(scenario) {
    const flat = scenario.steps.map((step): Step => {
      if (step.op === 'end') return { op: step.rollback ? 'reopen' : 'flush' };
      return step.op === 'begin' || step.op === 'flush' ? { op: 'flush' } : step;
    });
    const unopened = flat.filter((_, index) => scenario.steps[index]?.op !== 'begin');
    return [flat, unopened].map((steps) => ({ ...scenario, steps }));
  },
});
