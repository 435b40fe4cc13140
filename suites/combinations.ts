/** The suites of small cases. What has been covered so far stands in for weights, so every feature is merely on offer. */
import { createHash } from 'node:crypto';
import { FAMILIES, traitsOf } from '../features/registry.js';
import type { Scenario } from '../scenario/format.js';
import { plain } from './plain.js';
import type { Suite } from './suite.js';

export const COMBINATIONS: Suite = {
  name: 'combinations',
  description:
    'Small cases, chosen to cover the pairs and triples of features, keys, load states, steps and settings',
  rules: [],
  covers: true,
  traits: {
    ...plain.traits,
    ...Object.fromEntries(traitsOf(FAMILIES).map((trait) => [trait, 100])),
    reference: 30,
    unloaded: 40,
    'unloaded-edit': 25,
    'one-sided': 25,
    assign: 15,
    reckless: 5,
    bulk: 35,
  },
  commands: plain.commands,
};

/** Its name tells the scenario from others, so that `merge` refuses the shards of different ones. */
export function suiteAround(around: Scenario): Suite {
  const { mapping, given, steps } = around;
  const hash = createHash('sha256')
    .update(JSON.stringify([mapping, given, steps]))
    .digest('hex');
  return {
    ...COMBINATIONS,
    name: `around-${hash.slice(0, 8)}`,
    description: 'The neighbours of a scenario',
    around,
  };
}
