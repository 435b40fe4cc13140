/** Every feature. The oracle, the generators, the shrinker, the suites and the reports all read this list. */

import type { Scenario } from '../scenario/format.js';
import type { Layout } from '../scenario/layout.js';
import { modelOf } from '../scenario/layout-of.js';
import { basics } from './families/basics.js';
import { collections } from './families/collections.js';
import { columnSteps, columns } from './families/columns.js';
import { constraints } from './families/constraints.js';
import { custom } from './families/custom.js';
import { directWrites } from './families/direct-writes.js';
import { eager } from './families/eager.js';
import { edgeValues } from './families/edge-values.js';
import { embedded } from './families/embedded.js';
import { inheritance } from './families/inheritance.js';
import { keys } from './families/keys.js';
import { lifecycle } from './families/lifecycle.js';
import { lazyFields, partialState } from './families/partial-state.js';
import { programs } from './families/programs.js';
import { readOnly } from './families/read-only.js';
import { secondWriter } from './families/second-writer.js';
import { settings } from './families/settings.js';
import { supplied } from './families/supplied.js';
import { types } from './families/types.js';
import { versions } from './families/versions.js';
import { type Definition, type Family, type Option, type Specs, STAGES } from './family.js';
import type { SuiteName } from './traits.js';

/** Of two features that a finding needs, the later one names it. Stored ids depend on that, so keep the order. */
const LISTED = [
  basics,
  keys,
  constraints,
  versions,
  inheritance,
  eager,
  readOnly,
  collections,
  custom,
  lifecycle,
  programs,
  types,
  edgeValues,
  embedded,
  directWrites,
  supplied,
  secondWriter,
  partialState,
  columns,
  columnSteps,
  settings,
  lazyFields,
] as const;

type Listed = (typeof LISTED)[number];
type NamesIn<Features, Having> = Features extends unknown
  ? { [Name in keyof Features]: Features[Name] extends Having ? Name : never }[keyof Features]
  : never;

export type Feature = NamesIn<Listed['features'], Definition>;
export type FeatureTrait = NamesIn<Listed['features'], { weights: object }>;

/** The options that give a mapping its shape. The generators and the shrinker know them by name. */
type ShapeOption =
  | `entity.${'fields' | 'collections' | 'extends'}`
  | `field.${'unique' | 'required'}`
  | `relation.${'kind' | 'owner' | 'inverse' | 'required' | 'onDelete' | 'joinTable' | 'joinOn'}`
  | `end.${'entity' | 'property' | 'cascade' | 'orphanRemoval'}`;

// The compiler names here each option of the scenario format that no family owns.
({}) satisfies Record<Exclude<Option, ShapeOption | NonNullable<Listed['options']>[number]>, never>;

export const FAMILIES: readonly Family[] = LISTED;

export const STAGED = STAGES.flatMap((stage) => FAMILIES.filter((listed) => listed.stage === stage));

export const DEFINITIONS: Record<Feature, Definition> = Object.assign(
  {},
  ...FAMILIES.map(({ features }) => features),
);

export const FEATURES = Object.keys(DEFINITIONS) as Feature[];

/** An outside worker has only those of these that its profile lists under `can`. */
export const EXTENDED_FEATURES = FEATURES.filter((feature) => !DEFINITIONS[feature].isBasic);

/** Those that can name a finding, from the most telling. */
export const TELLING_FEATURES: Feature[] = [
  'zero-key',
  ...EXTENDED_FEATURES.filter((feature) => !DEFINITIONS[feature].isIncidental).reverse(),
];

type Used = Pick<Scenario, 'mapping' | 'given' | 'steps'>;

export function detects(
  { entity, relation, end, step, scenario: whole }: Definition,
  scenario: Used,
  { entities, relations }: Layout,
): boolean {
  if (entity) return entities.some(entity);
  if (relation) return relations.some(relation);
  if (end) return relations.some(({ owner, inverse }) => end(owner) || end(inverse));
  return step ? scenario.steps.some(step) : !!whole?.(scenario);
}

/** Those of `among` that the scenario uses. */
export function featuresOf(scenario: Used, among = FEATURES): Feature[] {
  const { layout } = modelOf(scenario.mapping);
  return among.filter((feature) => detects(DEFINITIONS[feature], scenario, layout));
}

export function traitsOf(families: readonly Family[]): FeatureTrait[] {
  const names = families.flatMap(({ features }) => Object.keys(features) as FeatureTrait[]);
  return names.filter((name) => DEFINITIONS[name].weights);
}

/** Outside a suite, every feature is off. */
export function weightsFor(suite?: SuiteName): Record<FeatureTrait, number> {
  const weights = traitsOf(FAMILIES).map((name) => [
    name,
    (suite && (DEFINITIONS[name].weights?.[suite] ?? DEFINITIONS[name].weights?.others)) ?? 0,
  ]);
  return Object.fromEntries(weights);
}

export function optionsOn<Place extends keyof Specs>(place: Place): (keyof Specs[Place])[] {
  const owned = FAMILIES.flatMap(({ options = [] }) => options.map((option) => option.split('.')));
  return owned.filter(([on]) => on === place).map(([, name]) => name as keyof Specs[Place]);
}
