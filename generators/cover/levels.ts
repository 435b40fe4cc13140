/** The factors of combinatorial testing and their levels. They follow from the features, so a new one joins by itself. */
import { groupBy } from '../../base/collections.js';
import type { Definition } from '../../features/family.js';
import { DEFINITIONS, detects, FAMILIES, traitsOf } from '../../features/registry.js';
import { shapes } from '../../features/shapes.js';
import { CaseFile, permitted } from '../../oracle/judge/case-file.js';
import { type Checkpoint, predict } from '../../oracle/predict.js';
import type { Profile } from '../../oracle/profile/profile.js';
import type { Mapping, Scenario } from '../../scenario/format.js';
import type { Layout } from '../../scenario/layout.js';
import { lineageOf, modelOf } from '../../scenario/layout-of.js';
import { entitiesOfObjects, objectsIn } from '../../scenario/step-names.js';
import { isLeftOpen, MAPPING_TRAITS } from '../recipe.js';

const DETECTED = new Map<string, Definition>([
  ...Object.entries<Definition>(shapes.features),
  ...traitsOf(FAMILIES).map((name): [string, Definition] => [name, DEFINITIONS[name]]),
]);

/** Only the model can tell these. */
const LOAD_STATES = ['unloaded-collection', 'load-after-edit', 'later-flush'];
const BATCH_SIZES = ['one-row', 'two-rows', 'more-rows'];

function factorOf(name: string, { factor, step }: Definition): string {
  return factor ?? (step || !(MAPPING_TRAITS as string[]).includes(name) ? 'step' : name);
}

/** The factor of each level. A combination has at most one level of a factor. */
export const FACTORS: ReadonlyMap<string, string> = new Map([
  ...[...DETECTED].map(([name, definition]): [string, string] => [name, factorOf(name, definition)]),
  ...LOAD_STATES.map((name): [string, string] => [name, 'load']),
  ...BATCH_SIZES.map((name): [string, string] => [name, 'batch']),
]);

export function isOfMapping(level: string): boolean {
  return [level, 'key'].includes(FACTORS.get(level) ?? '');
}

/** What a level takes up of a small mapping, which has room for few key kinds and few features of relations. */
export function roomOf(level: string): 'key' | 'relation' | undefined {
  const { factor, relation, end } = DETECTED.get(level) ?? {};
  if (factor === 'key') return factor;
  return (relation ?? end) && !(level in shapes.features) ? 'relation' : undefined;
}

const NEEDED: Record<string, string[] | undefined> = Object.assign(
  { 'unloaded-collection': ['add-to-unloaded'], 'add-to-unloaded': ['unloaded-edit'] },
  ...[shapes, ...FAMILIES].map(({ needs }) => needs),
);

/** The level, and all that it cannot occur without. */
export function withNeeds(level: string): string[] {
  return [level, ...(NEEDED[level] ?? []).flatMap(withNeeds)];
}

/** Those levels that the ORM has, and that its rules can decide. */
export function factorsFor(profile: Profile): Map<string, string> {
  const isOffered = (level: string): boolean =>
    !(level in profile.cannot) && !isLeftOpen(level, profile) && (NEEDED[level]?.some(isOffered) ?? true);
  return new Map([...FACTORS].filter(([level]) => isOffered(level)));
}

function detectedIn(
  scenario: Pick<Scenario, 'mapping' | 'given' | 'steps'>,
  layout: Layout,
  among = [...DETECTED.keys()],
): string[] {
  return among.filter((level) => detects(DETECTED.get(level) ?? {}, scenario, layout));
}

export function levelsOfMapping(mapping: Mapping, among?: string[]): string[] {
  return detectedIn({ mapping, steps: [] }, modelOf(mapping).layout, among);
}

/** The entities that the steps name, and their relations. */
function partInPlay(scenario: Scenario): Layout {
  const { mapping, steps } = scenario;
  const model = modelOf(mapping);
  const entityOf = entitiesOfObjects(scenario);
  const named = steps.flatMap((step) => {
    const properties =
      'object' in step ? model.entities.get(entityOf.get(step.object) ?? '')?.properties : undefined;
    const objects = objectsIn(step, (property) => !!properties?.has(property));
    return 'entity' in step ? [step.entity] : objects.flatMap((object) => entityOf.get(object) ?? []);
  });
  const used = new Set([...new Set(named)].flatMap((entity) => lineageOf(mapping, entity)));
  const { entities, relations } = model.layout;
  return {
    entities: entities.filter(({ name }) => used.has(name)),
    relations: relations.filter(({ owner, inverse }) => used.has(owner.entity) || used.has(inverse.entity)),
  };
}

/** How many rows or links one flush writes for the same reason. */
function batchSizeOf({ facts }: Checkpoint): string | undefined {
  const counts = [...groupBy(facts, ({ situation }) => situation).values()].map(
    (alike) =>
      new Set(alike.map((fact) => ('row' in fact ? fact.row : `${fact.link.owner} ${fact.link.inverse}`)))
        .size,
  );
  return BATCH_SIZES[Math.min(Math.max(0, ...counts), BATCH_SIZES.length) - 1];
}

const known = new WeakMap<Scenario, ReadonlySet<string>>();

/**
 * The levels that a case puts to the test, and the model's names for its situations. Only the steps that the rules
 * decide count, and only the part of the mapping that those touch.
 */
export function marksOf(scenario: Scenario, profile: Profile): ReadonlySet<string> {
  const marks = known.get(scenario) ?? new Set(findMarks(scenario, profile));
  known.set(scenario, marks);
  return marks;
}

function findMarks(scenario: Scenario, profile: Profile): string[] {
  const prediction = predict(scenario, profile);
  const decided = (prediction.supported ? prediction.checkpoints : []).filter(
    (checkpoint) => checkpoint.kind !== 'again' && !permitted(checkpoint, 'open'),
  );
  const last = decided.at(-1);
  if (!last) return [];
  const played = { ...scenario, steps: scenario.steps.slice(0, last.step + 1) };
  const file = new CaseFile(scenario, profile);
  const situations = decided.flatMap((checkpoint) => [
    ...[...checkpoint.facts, ...file.orderReasons(checkpoint)].map(({ situation }) => situation),
    ...checkpoint.circumstances,
  ]);
  return [
    ...detectedIn(played, partInPlay(played)),
    ...situations.filter((name) => !DETECTED.has(name)),
    ...decided.flatMap((checkpoint) => batchSizeOf(checkpoint) ?? []),
  ];
}
