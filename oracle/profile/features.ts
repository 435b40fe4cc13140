/** Things that some ORMs or databases cannot express, and which of them a scenario uses. */
import { type Model, modelOf } from '../../scenario/ends.js';
import type { Scenario, Step } from '../../scenario/format.js';
import type { EndLayout, EntityLayout, RelationLayout } from '../../scenario/layout.js';
import { type Edge, reaches } from '../../scenario/reachability.js';

interface Detector {
  entity?: (entity: EntityLayout) => boolean;
  relation?: (relation: RelationLayout) => boolean;
  end?: (end: EndLayout) => boolean;
  model?: (model: Model) => boolean;
  step?: (step: Step) => boolean;
}

function hasRequiredCycle({ layout, entities }: Model): boolean {
  const root = (entity: string): string => entities.get(entity)?.root ?? entity;
  const edges = layout.relations
    .filter(({ required, kind }) => required && kind !== 'one-to-many')
    .map(({ owner, inverse }): Edge => [root(owner.entity), root(inverse.entity)]);
  return edges.some(([from, to]) => reaches(edges, to, from));
}

/** The relations that give an entity's key, each with the number of its columns. */
function keyParts({ layout }: Model, entity: EntityLayout): { kind: string; columns: number }[] {
  return layout.relations.flatMap(({ kind, owner, storage }) =>
    owner.entity === entity.name && entity.derivedFrom.includes(owner.property) && storage.kind === 'column'
      ? [{ kind, columns: storage.columns.length }]
      : [],
  );
}

/** A joined hierarchy whose key comes only from targets with keys of several columns. */
function hasJoinedKeyFromComposites(model: Model): boolean {
  return model.layout.entities.some((entity) => {
    const parts = keyParts(model, entity);
    return entity.inheritance === 'joined' && parts.length > 0 && parts.every(({ columns }) => columns > 1);
  });
}

/** A key of several parts, of which only a one-to-one has a single column. */
function hasOneToOneBesideComposites(model: Model): boolean {
  return model.layout.entities.some((entity) => {
    const parts = keyParts(model, entity);
    const simple = parts.filter(({ columns }) => columns === 1);
    return parts.length > 1 && simple.length === 1 && simple[0]?.kind === 'one-to-one';
  });
}

/** A joined hierarchy has a derived key, and some key is derived from a derived one with a composite part. */
function hasDeepKeyBesideJoinedKey(model: Model): boolean {
  const { entities, relations } = model.layout;
  const rootOf = (name: string): EntityLayout | undefined =>
    entities.find(({ base, table }) => base === null && table === model.entities.get(name)?.root);
  const isDeep = ({ owner, inverse }: RelationLayout): boolean => {
    const target = rootOf(inverse.entity);
    const parts = target ? keyParts(model, target) : [];
    const givesKey = rootOf(owner.entity)?.derivedFrom.includes(owner.property) ?? false;
    return givesKey && parts.length > 1 && parts.some(({ columns }) => columns > 1);
  };
  return (
    entities.some(({ key, inheritance }) => key === 'derived' && inheritance === 'joined') &&
    relations.some(isDeep)
  );
}

/** Two eager bags that come with one object, on its hierarchy or behind its eager to-ones. */
function hasSeveralEagerBags({ entities }: Model): boolean {
  const bagsOf = (name: string): number => {
    const family = [...entities.values()].filter(({ root }) => root === entities.get(name)?.root);
    const ends = new Set(family.flatMap(({ properties }) => [...properties.values()]));
    return [...ends]
      .filter(({ fetch }) => fetch === 'eager')
      .reduce((sum, end) => sum + (end.many ? Number(end.collection === 'bag') : bagsOf(end.target)), 0);
  };
  return [...entities.keys()].some((name) => bagsOf(name) > 1);
}

/** An ORM has these unless its profile says that it cannot. Those without a detector depend on the model's state. */
const CORE = {
  'one-way-one-to-many': { relation: ({ kind }) => kind === 'one-to-many' },
  'one-to-one-orphan-removal': {
    relation: ({ kind, owner, inverse }) =>
      kind === 'one-to-one' && (owner.orphanRemoval || inverse.orphanRemoval),
  },
  'two-way-remove-cascade': {
    relation: ({ owner, inverse }) => owner.cascade.includes('remove') && inverse.cascade.includes('remove'),
  },
  'required-cycle': { model: hasRequiredCycle },
  'joined-key-from-composites': { model: hasJoinedKeyFromComposites },
  'one-to-one-beside-composites': { model: hasOneToOneBesideComposites },
  'deep-key-beside-joined-key': { model: hasDeepKeyBesideJoinedKey },
  'several-eager-bags': { model: hasSeveralEagerBags },
  'add-to-unloaded': {},
  'drop-from-unloaded': {},
  'collection-of-reference': {},
} satisfies Record<string, Detector>;

/** A worker that is run by its command has only those of these that its profile lists under `can`. */
const EXTENDED = {
  'sequence-key': { entity: ({ key }) => key === 'sequence' },
  'uuid-key': { entity: ({ key }) => key === 'uuid' },
  'composite-key': { entity: ({ key }) => key === 'composite' },
  'derived-key': { entity: ({ key }) => key === 'derived' },
  'composite-unique': { entity: ({ unique }) => unique.length > 0 },
  'deferred-key': { relation: ({ deferred }) => deferred },
  'deferred-unique': {
    entity: ({ fields, unique }) => [...fields, ...unique].some(({ deferred }) => deferred),
  },
  version: { entity: ({ version }) => version },
  'single-table-inheritance': { entity: ({ inheritance }) => inheritance === 'single-table' },
  'joined-inheritance': { entity: ({ inheritance }) => inheritance === 'joined' },
  eager: { end: ({ fetch }) => fetch === 'eager' },
  'read-only-entity': { entity: ({ readOnly }) => readOnly },
  'read-only-relation': { relation: ({ readOnly }) => readOnly },
  'value-collection': { entity: ({ collections }) => collections.length > 0 },
  'ordered-list': { end: ({ collection }) => collection === 'list' },
  'entity-set': { end: ({ collection }) => collection === 'set' },
  'key-equality': { entity: ({ equality }) => equality === 'key' },
  callback: { entity: ({ callbacks }) => callbacks.length > 0 },
  listener: { end: ({ listener }) => listener },
  'non-unique-join': { relation: ({ storage }) => storage.kind === 'match' },
  merge: { step: ({ op }) => op === 'merge' },
  detach: { step: ({ op }) => op === 'detach' },
  refresh: { step: ({ op }) => op === 'refresh' },
  query: { step: ({ op }) => op === 'query' },
  alias: { step: ({ op }) => op === 'alias' },
  inspect: { step: ({ op }) => op === 'inspect' },
  iterate: { step: ({ op }) => op === 'iterate' },
  rollback: { step: ({ op }) => op === 'rollback' },
  'open-flush': { step: (step) => step.op === 'flush' && step.commit === false },
  'nested-block': { step: ({ op }) => op === 'begin' },
  'null-collection': { step: (step) => step.op === 'assign' && step.members === null },
  'unmodifiable-collection': { step: (step) => step.op === 'assign' && !!step.unmodifiable },
} satisfies Record<string, Detector>;

export type Feature = keyof typeof CORE | keyof typeof EXTENDED;

const DETECTORS: Record<Feature, Detector> = { ...CORE, ...EXTENDED };

export const FEATURES = Object.keys(DETECTORS) as Feature[];
export const EXTENDED_FEATURES = Object.keys(EXTENDED) as Feature[];

/** Those of `among` that the scenario uses. */
export function featuresOf(
  { mapping, steps }: Pick<Scenario, 'mapping' | 'steps'>,
  among = FEATURES,
): Feature[] {
  const model = modelOf(mapping);
  const { entities, relations } = model.layout;
  return among.filter((feature) => {
    const { entity, relation, end, model: whole, step } = DETECTORS[feature];
    if (entity) return entities.some(entity);
    if (relation) return relations.some(relation);
    if (end) return relations.some(({ owner, inverse }) => end(owner) || end(inverse));
    return step ? steps.some(step) : !!whole?.(model);
  });
}
