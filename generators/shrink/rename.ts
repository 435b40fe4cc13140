/** Gives a scenario's entities and relation properties other names. */
import { isDirect, rowsIn, withRows } from '../../scenario/direct-writes.js';
import type { EntitySpec, RelationSpec, Scenario, Step, Values } from '../../scenario/format.js';
import { modelOf } from '../../scenario/layout-of.js';
import { entitiesOfObjects } from '../../scenario/step-names.js';

export interface Names {
  entities: Map<string, string>;
  /** By `Entity.property`, with the entity that declares it. */
  properties: Map<string, string>;
}

export function renamed(scenario: Scenario, names: Names): Scenario {
  const { entities } = modelOf(scenario.mapping);
  const objects = entitiesOfObjects(scenario);
  const entity = (name: string): string => names.entities.get(name) ?? name;
  const property = (holder: string | undefined, name: string): string =>
    names.properties.get(`${entities.get(holder ?? '')?.properties.get(name)?.entity}.${name}`) ?? name;
  const path = (holder: string | undefined, [first, ...rest]: string[]): string[] =>
    first === undefined
      ? []
      : [property(holder, first), ...path(entities.get(holder ?? '')?.properties.get(first)?.target, rest)];
  const values = (holder: string, old: Values): Values =>
    Object.fromEntries(Object.entries(old).map(([name, value]) => [property(holder, name), value]));

  const spec = (name: string, old: EntitySpec): EntitySpec => {
    const own = (list: string[]): string[] => list.map((one) => property(name, one));
    const { key, unique, callbacks, extends: base } = old;
    return {
      ...old,
      ...(base && { extends: entity(base) }),
      ...(typeof key === 'object' && { key: { derivedFrom: own(key.derivedFrom) } }),
      ...(unique && { unique: unique.map((one) => ({ ...one, properties: own(one.properties) })) }),
      ...(callbacks && {
        callbacks: callbacks.map((one) => ({ ...one, property: property(name, one.property) })),
      }),
    };
  };
  const end = <End extends RelationSpec['inverse']>(old: End): End => ({
    ...old,
    entity: entity(old.entity),
    ...(old.property && { property: property(old.entity, old.property) }),
  });
  const row = <Row extends { entity: string; values?: Values }>(old: Row): Row => ({
    ...old,
    entity: entity(old.entity),
    ...(old.values && { values: values(old.entity, old.values) }),
  });
  const step = (old: Step): Step => {
    if (old.op === 'new') return row(old);
    if (isDirect(old))
      return withRows(
        { ...old, entity: entity(old.entity) },
        rowsIn(old).map(([name, own]) => [name, values(old.entity, own)]),
      );
    if (old.op === 'patch') return { ...old, values: values(objects.get(old.object) ?? '', old.values) };
    if (old.op === 'embed')
      return { ...old, values: old.values && values(objects.get(old.object) ?? '', old.values) };
    if (old.op === 'load' || old.op === 'query') {
      const holder = old.op === 'load' ? objects.get(old.object) : old.entity;
      const paths = old.with?.map((dotted) => path(holder, dotted.split('.')).join('.'));
      return { ...(old.op === 'query' ? row(old) : old), ...(paths && { with: paths }) };
    }
    if (!('property' in old)) return old;
    const own = { ...old, property: property(objects.get(old.object), old.property) };
    if (own.op !== 'share') return own;
    const fromProperty = property(objects.get(own.from), own.fromProperty ?? old.property);
    return fromProperty === own.property && !own.fromProperty ? own : { ...own, fromProperty };
  };

  const { mapping, given = {}, steps } = scenario;
  return {
    ...scenario,
    mapping: {
      ...mapping,
      entities: Object.fromEntries(
        Object.entries(mapping.entities).map(([name, old]) => [entity(name), spec(name, old)]),
      ),
      relations: (mapping.relations ?? []).map((old) => ({
        ...old,
        owner: end(old.owner),
        inverse: end(old.inverse),
      })),
    },
    given: Object.fromEntries(Object.entries(given).map(([name, old]) => [name, row(old)])),
    steps: steps.map(step),
  };
}
