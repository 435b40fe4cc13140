/** Changes behind the context's back, locks, and the other ways to end a unit of work. Their commands are in generators/steps. */
import type { StepOf } from '../../scenario/format.js';
import { type Definition, family } from '../family.js';

function lock(mode: StepOf<'lock'>['mode']): Definition & { weights: object } {
  return {
    step: (step) => step.op === 'lock' && step.mode === mode,
    weights: { 'second-writer': 30, mixed: 4 },
  };
}

function fork(kind: StepOf<'begin'>['fork']): Definition & { weights: object } {
  return {
    step: (step) => step.op === 'begin' && step.fork === kind,
    weights: { 'second-writer': 25, 'partial-state': 20, values: 6, lifecycle: 10, mixed: 4 },
  };
}

export const secondWriter = family({
  features: {
    'implicit-flush': {
      step: (step) => step.op === 'flush' && !!step.implicit,
      weights: { 'second-writer': 40, lifecycle: 20, mixed: 15 },
    },
    'shared-fork': fork('shared'),
    'fresh-fork': fork('fresh'),
    'second-writer': {
      step: ({ op }) => op === 'interfere',
      weights: { 'second-writer': 85, 'partial-state': 20, mixed: 6 },
    },
    'deleted-elsewhere': {
      step: (step) => step.op === 'interfere' && !step.values,
      weights: { 'second-writer': 40, mixed: 30 },
    },
    'optimistic-lock': lock('optimistic'),
    'force-increment-lock': lock('force-increment'),
    'pessimistic-lock': lock('pessimistic'),
  },
  needs: {
    'deleted-elsewhere': ['second-writer'],
    'optimistic-lock': ['version'],
    'force-increment-lock': ['version'],
  },
});
