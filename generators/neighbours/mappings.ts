/** A scenario under a mapping that differs from its own in one or two options. */
import type { Choices } from '../../features/choices.js';
import { navigableEnds } from '../../features/edits.js';
import { cascadeSchema, type Mapping, onDeleteSchema, type Scenario } from '../../scenario/format.js';
import { traitsWith } from '../cover/focus.js';
import { isOfMapping, withNeeds } from '../cover/levels.js';
import { decorate } from '../mapping/decorate.js';
import { withoutFeatures, withSimplerOptions } from '../shrink/smaller-mappings.js';

export type IsPlayable = (scenario: Scenario) => boolean;

const ATTEMPTS = 12;

/** The options that no family of features owns. */
const RESHAPINGS: ((draft: Mapping, choices: Choices) => void)[] = [
  ({ entities }, choices) => Object.assign(choices.pick(Object.values(entities)) ?? {}, { key: 'generated' }),
  ({ relations = [] }, choices) => Object.assign(choices.pick(relations) ?? {}, { required: true }),
  ({ relations = [] }, choices) =>
    Object.assign(choices.pick(relations) ?? {}, { onDelete: choices.pick(onDeleteSchema.options) }),
  ({ relations = [] }, choices) =>
    Object.assign(choices.pick(relations.flatMap(navigableEnds)) ?? {}, { orphanRemoval: true }),
  ({ relations = [] }, choices) =>
    Object.assign(choices.pick(relations.flatMap(navigableEnds)) ?? {}, {
      cascade: choices.some(cascadeSchema.options, 60),
    }),
  ({ relations = [] }, choices) => {
    const inverse = choices.pick(relations)?.inverse;
    if (inverse) inverse.property ??= 'holders';
  },
];

function changed(scenario: Scenario, levels: string[], choices: Choices, isPlayable: IsPlayable): Scenario {
  const way = choices.below(6);
  if (way === 0)
    return choices.pick([...withoutFeatures(scenario), ...withSimplerOptions(scenario)]) ?? scenario;
  if (way > 2) {
    const traits = traitsWith(choices.shuffled(levels.filter(isOfMapping)).slice(0, 3).flatMap(withNeeds));
    const accepts = (mapping: Mapping): boolean => isPlayable({ ...scenario, mapping });
    return {
      ...scenario,
      mapping: decorate(scenario.mapping, choices, { ...traits, 'required-cycle': true }, { accepts }),
    };
  }
  const mapping = structuredClone(scenario.mapping);
  choices.pick(RESHAPINGS)?.(mapping, choices);
  return { ...scenario, mapping };
}

/** `levels` are those on offer. The scenario itself is the answer where no change fits it. */
export function remapped(
  scenario: Scenario,
  levels: string[],
  choices: Choices,
  isPlayable: IsPlayable,
): Scenario {
  let latest = scenario;
  for (let attempt = 0, left = choices.between(1, 2); attempt < ATTEMPTS && left > 0; attempt++) {
    const next = changed(latest, levels, choices, isPlayable);
    if (JSON.stringify(next.mapping) === JSON.stringify(latest.mapping) || !isPlayable(next)) continue;
    latest = next;
    left--;
  }
  return latest;
}
