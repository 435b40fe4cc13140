/** Candidates with a simpler mapping. Trying one costs a new schema, so the boldest come first. */

import { omit } from '../../base/collections.js';
import { FAMILIES, optionsOn, STAGED } from '../../features/registry.js';
import { predict } from '../../oracle/predict.js';
import type { Profile } from '../../oracle/profile/profile.js';
import type { EntitySpec, RelationSpec, Scenario } from '../../scenario/format.js';
import { derivedFrom, givesKey, lineageOf } from '../../scenario/layout-of.js';
import { entitiesOfObjects } from '../../scenario/step-names.js';
import { isSupplied } from '../../scenario/supplied.js';
import { mappingProblems } from '../../scenario/validation/mapping.js';
import { rewrite } from './rewrite.js';
import { withStandIns } from './smaller-loads.js';

/** Drops every entity without objects, and every field and relation that nothing mentions. */
export function* withoutUnused(scenario: Scenario): Iterable<Scenario> {
  const { mapping } = scenario;
  const { entities, relations = [] } = mapping;
  const used = new Set(
    [...entitiesOfObjects(scenario).values()].flatMap((entity) => lineageOf(mapping, entity)),
  );
  const mentioned = new Set(
    Object.entries(entities).flatMap(([name, spec]) =>
      derivedFrom(spec).map((property) => `${name}.${property}`),
    ),
  );
  rewrite(scenario, {
    keeps: (entity, property) =>
      lineageOf(mapping, entity).every((name) => mentioned.add(`${name}.${property}`)),
  });
  // A supplied value is there with no step that names it.
  for (const [name, { fields = {} }] of Object.entries(entities))
    for (const [field, spec] of Object.entries(fields))
      if (isSupplied(spec) || spec.default !== undefined)
        for (const kept of [field, spec.generatedFrom]) mentioned.add(`${name}.${kept}`);
  const isMentioned = ({ entity, property }: RelationSpec['inverse']): boolean =>
    mentioned.has(`${entity}.${property}`);
  const inhabited = relations.filter(
    ({ owner, inverse }) => used.has(owner.entity) && used.has(inverse.entity),
  );
  const trimmed = Object.entries(entities)
    .filter(([name]) => used.has(name))
    .map(([name, spec]) => [name, withFields(spec, (property) => isMentioned({ entity: name, property }))]);
  for (const kept of [
    inhabited.filter(({ owner, inverse }) => isMentioned(owner) || isMentioned(inverse)),
    inhabited,
  ]) {
    yield withMapping(scenario, Object.fromEntries(trimmed), kept);
  }
}

/** Most failures need few of a dense mapping's features, so many go at once: all, then halves, then quarters. */
export function* withoutManyFeatures(scenario: Scenario): Iterable<Scenario> {
  const edited = JSON.stringify(scenario.steps.filter((step) => 'property' in step));
  const names = Object.values(scenario.mapping.entities).flatMap((spec) =>
    Object.keys({ ...spec.fields, ...spec.collections }),
  );
  const removals = [
    ...STAGED.toReversed().map(
      ({ without }) =>
        (one: Scenario) =>
          without?.(one)[0] ?? one,
    ),
    ...[...new Set(names)]
      .filter((name) => !edited.includes(`"${name}"`))
      .map((name) => (one: Scenario) => withoutField(one, name)),
  ].filter((remove) => JSON.stringify(remove(scenario).mapping) !== JSON.stringify(scenario.mapping));
  const without = (chosen: typeof removals): Scenario =>
    chosen.reduce((one, remove) => {
      const { mapping, ...rest } = remove(one);
      return mappingProblems(mapping).length > 0
        ? one
        : withMapping({ ...rest, mapping }, mapping.entities, mapping.relations ?? []);
    }, scenario);
  for (let size = removals.length; size > 1; size = Math.floor(size / 2))
    for (let start = 0; start + 1 < removals.length; start += size)
      yield without(removals.slice(start, start + size));
}

function withoutField(scenario: Scenario, name: string): Scenario {
  const { mapping } = scenario;
  const entities = Object.entries(mapping.entities).map(([entity, spec]) => [
    entity,
    withFields(spec, (field) => field !== name),
  ]);
  return withMapping(scenario, Object.fromEntries(entities), mapping.relations ?? []);
}

/** Folds a subtype into its base. */
export function* withFewerSubtypes(scenario: Scenario): Iterable<Scenario> {
  const { entities, relations = [] } = scenario.mapping;
  for (const [name, { extends: base, fields, collections }] of Object.entries(entities)) {
    if (!base) continue;
    const lift = <T extends { entity: string }>(holder: T): T =>
      holder.entity === name ? { ...holder, entity: base } : holder;
    const lifted = relations.map((relation) => ({
      ...relation,
      owner: lift(relation.owner),
      inverse: lift(relation.inverse),
    }));
    const rest = Object.entries(entities)
      .filter(([other]) => other !== name)
      .map(([other, spec]) => {
        if (other !== base) return [other, spec.extends === name ? { ...spec, extends: base } : spec];
        return [
          other,
          withFields(
            {
              ...spec,
              fields: { ...spec.fields, ...fields },
              collections: { ...spec.collections, ...collections },
            },
            () => true,
          ),
        ];
      });
    yield {
      ...scenario,
      mapping: { ...scenario.mapping, entities: Object.fromEntries(rest), relations: lifted },
      given: Object.fromEntries(
        Object.entries(scenario.given ?? {}).map(([object, row]) => [object, lift(row)]),
      ),
      steps: scenario.steps.map((step) => ('entity' in step ? lift(step) : step)),
    };
  }
}

export function* withoutRelations(scenario: Scenario, profile: Profile): Iterable<Scenario> {
  const { entities, relations = [] } = scenario.mapping;
  const prediction = predict(scenario, profile);
  const facts = prediction.supported ? (prediction.checkpoints.at(-1)?.facts ?? []) : [];
  const cascaded = facts.flatMap((fact) =>
    'row' in fact && (fact.rule === 'remove-cascade' || fact.rule === 'orphan-removal') ? [fact.row] : [],
  );
  for (const relation of relations) {
    const smaller = withMapping(
      scenario,
      entities,
      relations.filter((other) => other !== relation),
    );
    yield smaller;
    yield* withStandIns(smaller, cascaded);
  }
  for (const name of Object.keys(entities)) {
    const others = Object.fromEntries(Object.entries(entities).filter(([other]) => other !== name));
    yield withMapping(
      scenario,
      others,
      relations.filter(({ owner, inverse }) => ![owner.entity, inverse.entity].includes(name)),
    );
  }
}

export function* withoutFeatures(scenario: Scenario): Iterable<Scenario> {
  for (const plainer of STAGED.toReversed().flatMap(({ without }) => without?.(scenario) ?? []))
    yield withMapping(plainer, plainer.mapping.entities, plainer.mapping.relations ?? []);
}

export function* withSimplerOptions(scenario: Scenario): Iterable<Scenario> {
  const { entities, relations = [] } = scenario.mapping;
  for (const [name, spec] of Object.entries(entities)) {
    if (derivedFrom(spec).length > 0) {
      // Without the key, its relations are no longer required unless they say so.
      const required = relations.map((relation) =>
        relation.owner.entity === name && givesKey(scenario.mapping, relation)
          ? { ...relation, required: true }
          : relation,
      );
      for (const plain of omitting(spec, ['key']))
        yield withMapping(scenario, { ...entities, [name]: plain }, required);
    }
    for (const simpler of simplerEntities(spec))
      yield withMapping(scenario, { ...entities, [name]: simpler }, relations);
  }
  for (const [index, relation] of relations.entries()) {
    for (const simpler of simplerRelations(relation))
      yield withMapping(scenario, entities, relations.with(index, simpler));
  }
}

/** Copies of an object, each without one of the listed keys that it has. */
function omitting<T extends object>(object: T, keys: (keyof T)[]): T[] {
  return keys.filter((key) => object[key] !== undefined).map((key) => omit(object, key));
}

function withFields(
  { fields = {}, collections = {}, ...rest }: EntitySpec,
  keeps: (field: string) => boolean,
): EntitySpec {
  const keptFields = Object.entries(fields).filter(([name]) => keeps(name));
  const keptCollections = Object.entries(collections).filter(([name]) => keeps(name));
  return {
    ...rest,
    ...(keptFields.length > 0 && { fields: Object.fromEntries(keptFields) }),
    ...(keptCollections.length > 0 && { collections: Object.fromEntries(keptCollections) }),
  };
}

function* simplerEntities(spec: EntitySpec): Iterable<EntitySpec> {
  for (const [name, field] of Object.entries(spec.fields ?? {})) {
    yield withFields(spec, (other) => other !== name);
    for (const simpler of omitting(field, [...optionsOn('field'), 'unique', 'required'])) {
      yield { ...spec, fields: { ...spec.fields, [name]: simpler } };
    }
  }
  for (const [name, collection] of Object.entries(spec.collections ?? {})) {
    yield withFields(spec, (other) => other !== name);
    for (const simpler of omitting(collection, ['of', 'unique']))
      yield { ...spec, collections: { ...spec.collections, [name]: simpler } };
  }
  yield* omitting(spec, optionsOn('entity'));
  yield* FAMILIES.flatMap(({ simpler }) => simpler?.(spec) ?? []);
}

function* simplerEnds<End extends RelationSpec['inverse']>(end: End): Iterable<End> {
  yield* omitting(end, ['cascade', 'orphanRemoval', ...optionsOn('end')]);
  const cascade = end.cascade ?? [];
  if (cascade.length > 1)
    for (const index of cascade.keys()) yield { ...end, cascade: cascade.toSpliced(index, 1) };
}

function* simplerRelations(relation: RelationSpec): Iterable<RelationSpec> {
  const { kind, owner, inverse } = relation;
  if (inverse.property) yield { ...relation, inverse: { entity: inverse.entity } };
  else if (kind === 'one-to-one') yield { ...relation, kind: 'many-to-one' };
  for (const simpler of simplerEnds(owner)) yield { ...relation, owner: simpler };
  for (const simpler of simplerEnds(inverse)) yield { ...relation, inverse: simpler };
  yield* omitting(relation, ['required', 'onDelete', 'joinTable', ...optionsOn('relation')]);
}

function withMapping(
  scenario: Scenario,
  entities: Record<string, EntitySpec>,
  relations: RelationSpec[],
): Scenario {
  const objects = entitiesOfObjects(scenario);
  const ends = relations.flatMap(({ owner, inverse }) => [owner, inverse]);
  const rewritten = rewrite(scenario, {
    object: (name) => (entities[objects.get(name) ?? ''] ? name : undefined),
    keeps: (entity, property) =>
      lineageOf(scenario.mapping, entity).some(
        (name) =>
          entities[name]?.fields?.[property] ||
          entities[name]?.collections?.[property] ||
          ends.some((end) => end.entity === name && end.property === property),
      ),
  });
  return { ...rewritten, mapping: { ...scenario.mapping, entities, relations } };
}
