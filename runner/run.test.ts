import { expect, it } from 'vitest';
import { situationsOf } from '../generators/situations.js';
import { profileFor } from '../oracle/profile/profile.js';
import { readCatalogue } from '../suites/catalogue.js';
import { memoryRun } from '../testing/memory-orm/session.js';
import { memoryTarget } from '../testing/memory-orm/target.js';
import { moveScenario } from '../testing/results.js';

it.for([
  ['an enumeration', { enumeration: { bound: 1, count: 1, caseAt: () => moveScenario() } }],
  ['the catalogue', { catalogue: readCatalogue().slice(0, 1) }],
])('lists the situations that %s does not reach', async ([, options]) => {
  const { targets } = await memoryRun(undefined, { suites: [], budget: { cases: 1 }, ...options });
  const { situations } = targets[0].reached;
  const possible = situationsOf(profileFor(memoryTarget().profile, '1.0.0'));
  expect(Object.keys(situations)).toEqual(expect.arrayContaining(possible));
  expect(situations['rolled-back']).toBe(0);
});
