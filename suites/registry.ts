import { InputError, unknownName } from '../input/input-error.js';
import { bothSides } from './both-sides.js';
import { bulk } from './bulk.js';
import { cascade } from './cascade.js';
import { CATALOGUE } from './catalogue.js';
import { collections } from './collections.js';
import { cycles } from './cycles.js';
import { flushOrder } from './flush-order.js';
import { inheritance } from './inheritance.js';
import { keys } from './keys.js';
import { laziness } from './laziness.js';
import { lifecycle } from './lifecycle.js';
import { mixed } from './mixed.js';
import { orphanRemoval } from './orphan-removal.js';
import { sharedReferences } from './shared-references.js';
import type { Suite } from './suite.js';

export const SUITES: Suite[] = [
  flushOrder,
  orphanRemoval,
  cascade,
  sharedReferences,
  bothSides,
  laziness,
  bulk,
  keys,
  inheritance,
  cycles,
  lifecycle,
  collections,
  mixed,
];

export function suiteNamed(name: string): Suite {
  const suite = SUITES.find((candidate) => candidate.name === name);
  if (suite) return suite;
  throw new InputError(unknownName('suite', name, [...SUITES.map((candidate) => candidate.name), CATALOGUE]));
}
