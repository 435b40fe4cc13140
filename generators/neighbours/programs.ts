/** A scenario with the same mapping, and nearly the same steps. The result may be invalid. */

import type { Choices } from '../../features/choices.js';
import { Unsupported } from '../../oracle/model/context.js';
import type { Profile } from '../../oracle/profile/profile.js';
import { isDirect } from '../../scenario/direct-writes.js';
import type { Scenario, Step } from '../../scenario/format.js';
import { givenGraph } from '../../scenario/graph.js';
import { modelOf } from '../../scenario/layout-of.js';
import { commits, propertiesOf } from '../../scenario/step-names.js';
import { type Ground, smallSwarm } from '../cover/focus.js';
import { commit, playCommand } from '../scenario.js';
import { rewrite } from '../shrink/rewrite.js';
import type { Pass } from '../shrink/shrink.js';
import { withEarlierLoads, withLoadedCollections, withShallowLoads } from '../shrink/smaller-loads.js';
import { withoutSteps, withPlainerSteps } from '../shrink/smaller-programs.js';
import { Program } from '../steps/program.js';

interface Setting {
  ground: Ground;
  choices: Choices;
  profile: Profile;
}

type Variation = (scenario: Scenario, setting: Setting) => Scenario | undefined;

/** Another command comes before, among or after the steps. */
const withCommand: Variation = (scenario, { ground, choices }) => {
  const { mapping, given, steps } = scenario;
  const model = modelOf(mapping);
  const swarm = smallSwarm(ground, choices, choices.chance(40) ? choices.pick(ground.focuses) : undefined);
  const program = new Program(choices, model, swarm, givenGraph(model, given));
  const place = choices.between(0, steps.length);
  try {
    for (const step of steps.slice(0, place)) program.emit(step);
    playCommand(program, swarm.leads?.[0]);
    if (place === steps.length && !commits(program.steps.at(-1))) commit(program);
  } catch (error) {
    if (error instanceof Unsupported) return undefined;
    throw error;
  }
  return { ...scenario, steps: [...program.steps, ...steps.slice(place)] };
};

/** Every row has a twin, to which the same is done, so that the ORM writes them in batches. */
const withTwins: Variation = (scenario) => {
  const twin = rewrite(scenario, { object: (name) => `${name}Twin`, text: (value) => `${value}2` });
  if (twin.steps.length !== scenario.steps.length) return undefined;
  const steps = scenario.steps.flatMap((step, index): Step[] => {
    const other = twin.steps[index] ?? step;
    if (!isDirect(step) || !isDirect(other))
      return 'object' in step || 'row' in step ? [step, other] : [step];
    const rows = Array.isArray(step.rows) ? [step.rows, other.rows].flat() : { ...step.rows, ...other.rows };
    return [{ ...step, rows } as Step];
  });
  return { ...scenario, given: { ...scenario.given, ...twin.given }, steps };
};

const withSwappedSteps: Variation = (scenario, { choices }) => {
  const { steps } = scenario;
  const at = choices.below(Math.max(1, steps.length - 2));
  return { ...scenario, steps: steps.toSpliced(at, 2, ...steps.slice(at, at + 2).reverse()) };
};

const withEarlyFlush: Variation = (scenario, { choices }) => {
  const flush: Step = choices.chance(60) ? { op: 'flush' } : { op: 'flush', commit: false };
  return { ...scenario, steps: scenario.steps.toSpliced(choices.below(scenario.steps.length), 0, flush) };
};

/** One object is a reference instead of loaded, or comes with all its relations. */
const withOtherLoad: Variation = (scenario, { choices }) => {
  const { steps } = scenario;
  const step = choices.pick(steps.filter((one) => one.op === 'load' || one.op === 'reference'));
  if (!step) return undefined;
  const { object } = step;
  const paths = [...propertiesOf(scenario, object).keys()];
  const other: Step = choices.chance(50) ? { op: 'reference', object } : { op: 'load', object, with: paths };
  return { ...scenario, steps: steps.with(steps.indexOf(step), other) };
};

const plainer: Variation = (scenario, { choices, profile }) => {
  const passes: Pass[] = [
    withoutSteps,
    withPlainerSteps,
    withShallowLoads,
    withEarlierLoads,
    withLoadedCollections,
  ];
  return choices.pick([...(choices.pick(passes)?.(scenario, profile) ?? [])]);
};

const VARIATIONS: [Variation, number][] = [
  [withCommand, 6],
  [withTwins, 1],
  [withSwappedSteps, 1],
  [withEarlyFlush, 1],
  [withOtherLoad, 2],
  [plainer, 2],
];

export function varied(scenario: Scenario, setting: Setting): Scenario | undefined {
  return setting.choices.weighted(VARIATIONS)?.(scenario, setting);
}
