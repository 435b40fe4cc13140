/** Adds keys, inheritance and the rarer options to a mapping. A change that would make it invalid is left out. */
import { featuresOf } from '../../oracle/profile/features.js';
import {
  type Cascade,
  containerSchema,
  type EntitySpec,
  type Mapping,
  type RelationSpec,
} from '../../scenario/format.js';
import { usesLinkTable } from '../../scenario/layout-of.js';
import { type Edge, reaches } from '../../scenario/reachability.js';
import { mappingProblems } from '../../scenario/validation/mapping.js';
import type { Choices } from '../choices.js';
import type { Swarm, Trait } from '../recipe.js';

class Decorator {
  constructor(
    public mapping: Mapping,
    readonly choices: Choices,
    readonly traits: Swarm['traits'],
  ) {}

  get relations(): RelationSpec[] {
    return this.mapping.relations ?? [];
  }

  /** Tries a change on one entity that takes it, and on some others. */
  entities(
    trait: Trait,
    percent: number,
    change: (spec: EntitySpec, name: string, mapping: Mapping) => void,
  ): void {
    this.spread(trait, percent, Object.keys(this.mapping.entities), (draft, name) =>
      change(draft.entities[name] ?? {}, name, draft),
    );
  }

  eachRelation(trait: Trait, percent: number, change: (relation: RelationSpec) => void): void {
    this.spread(trait, percent, [...this.relations.keys()], (draft, index) => {
      const relation = draft.relations?.[index];
      if (relation) change(relation);
    });
  }

  attempt(change: (draft: Mapping) => void): boolean {
    const draft = structuredClone(this.mapping);
    change(draft);
    if (JSON.stringify(draft) === JSON.stringify(this.mapping) || mappingProblems(draft).length > 0)
      return false;
    if (
      !this.traits['required-cycle'] &&
      featuresOf({ mapping: draft, steps: [] }, ['required-cycle']).length > 0
    )
      return false;
    this.mapping = draft;
    return true;
  }

  private spread<T>(
    trait: Trait,
    percent: number,
    places: T[],
    change: (draft: Mapping, place: T) => void,
  ): void {
    if (!this.traits[trait]) return;
    let taken = false;
    for (const place of this.choices.shuffled(places)) {
      if (!taken || this.choices.chance(percent))
        taken = this.attempt((draft) => change(draft, place)) || taken;
    }
  }
}

export function decorate(mapping: Mapping, choices: Choices, traits: Swarm['traits']): Mapping {
  const decorator = new Decorator(mapping, choices, traits);
  for (const add of [requireCycles, addKeys, addSubtypes, addConstraints, addCollections, addStates])
    add(decorator);
  return decorator.mapping;
}

function ownedToOnes(mapping: Mapping, entity: string): RelationSpec[] {
  return (mapping.relations ?? []).filter(
    ({ kind, owner }) => owner.entity === entity && kind.endsWith('one'),
  );
}

/** Chance alone seldom makes every key of a cycle required. */
function requireCycles(decorator: Decorator): void {
  if (!decorator.traits['required-cycle'] || decorator.choices.chance(25)) return;
  decorator.attempt(({ relations = [] }) => {
    const keys = relations.filter(({ kind }) => kind.endsWith('one'));
    const edges = keys.map(({ owner, inverse }): Edge => [owner.entity, inverse.entity]);
    for (const key of keys.filter(({ owner, inverse }) => reaches(edges, inverse.entity, owner.entity))) {
      key.required = true;
      // Without a deferred key, such a cycle can never take a new row.
      if (decorator.traits['deferred-key']) key.deferred = true;
      if (key.onDelete === 'set-null') delete key.onDelete;
    }
  });
}

function addKeys(decorator: Decorator): void {
  const { choices } = decorator;
  decorator.entities('derived-key', 60, (spec, name, draft) => {
    const [first, second] = choices.shuffled(
      ownedToOnes(draft, name).filter(({ inverse }) => inverse.entity !== name),
    );
    if (!first) return;
    const parts = second && (first.kind === 'many-to-one' || choices.chance(30)) ? [first, second] : [first];
    if (parts.length === 1 && first.kind === 'many-to-one') {
      // One target gives one key, so only a one-to-one can be a whole key.
      first.kind = 'one-to-one';
      if (first.inverse.property) first.inverse.property = `sole${name}`;
      if (!decorator.traits['one-to-one-orphan-removal']) delete first.inverse.orphanRemoval;
    }
    for (const part of parts) if (part.onDelete === 'set-null') delete part.onDelete;
    spec.key = { derivedFrom: parts.map(({ owner }) => owner.property) };
  });
  // These come second, so that a derived key does not take the place of the one that it could be made of.
  for (const key of ['sequence', 'uuid', 'composite'] as const) {
    decorator.entities(`${key}-key`, 45, (spec) => {
      if (typeof spec.key !== 'object') spec.key = key;
    });
  }
}

function addSubtypes(decorator: Decorator): void {
  const { choices, traits } = decorator;
  const kinds = (['single-table', 'joined'] as const).filter((kind) => traits[`${kind}-inheritance`]);
  if (kinds.length === 0) return;
  for (const base of choices
    .shuffled(Object.keys(decorator.mapping.entities))
    .slice(0, choices.pick([1, 1, 2]))) {
    const inheritance = choices.pick(kinds);
    const family = [base];
    for (const size of ['Big', 'Tiny', 'Odd'].slice(0, choices.between(1, 3))) {
      const parent = choices.chance(75) ? base : choices.pick(family);
      const fields = {
        [`${size.toLowerCase()}Note`]: traits.unique && choices.chance(25) ? { unique: true } : {},
      };
      const spec: EntitySpec = { extends: parent, fields, ...(inheritance === 'joined' && { inheritance }) };
      if (decorator.attempt((draft) => Object.assign(draft.entities, { [size + base]: spec })))
        family.push(size + base);
    }
    for (const [index, relation] of decorator.relations.entries()) {
      for (const side of ['owner', 'inverse'] as const) {
        const entity = choices.pick(family);
        if (relation[side].entity !== base || !entity || choices.chance(50)) continue;
        decorator.attempt((draft) => Object.assign(draft.relations?.[index]?.[side] ?? {}, { entity }));
      }
    }
  }
}

function addConstraints(decorator: Decorator): void {
  const { choices } = decorator;
  decorator.entities('composite-unique', 40, (spec, name, draft) => {
    const other =
      choices.pick([...ownedToOnes(draft, name).map(({ owner }) => owner.property), 'note']) ?? '';
    spec.fields = { ...spec.fields, slot: {} };
    spec.unique = [{ properties: [other, 'slot'] }];
  });
  decorator.entities('deferred-unique', 60, (spec) => {
    for (const constraint of [
      ...Object.values(spec.fields ?? {}).filter(({ unique }) => unique),
      ...(spec.unique ?? []),
    ]) {
      constraint.deferred = true;
    }
  });
  decorator.eachRelation('deferred-key', 75, (relation) => Object.assign(relation, { deferred: true }));
  decorator.entities('version', 50, (spec) => Object.assign(spec, { version: true }));
}

function addCollections(decorator: Decorator): void {
  const { choices } = decorator;
  decorator.entities('value-collection', 40, (spec) => {
    const kind = choices.pick(containerSchema.options) ?? 'bag';
    const of = choices.chance(30) ? ({ of: 'embeddable' } as const) : {};
    spec.collections = {
      words: { kind, ...of, ...(kind === 'list' && choices.chance(25) && { unique: true }) },
    };
  });
  decorator.eachRelation('ordered-list', 50, (relation) => {
    if (usesLinkTable(relation)) relation.owner.collection = 'list';
  });
  decorator.eachRelation('entity-set', 60, ({ kind, owner, inverse }) => {
    if (kind.endsWith('many')) owner.collection ??= 'set';
    if (kind.startsWith('many') && inverse.property) inverse.collection = 'set';
  });
}

function addStates(decorator: Decorator): void {
  const { choices } = decorator;
  const visible = ({ owner, inverse }: RelationSpec): RelationSpec['inverse'][] =>
    [owner, inverse].filter(({ property }) => property);
  for (const cascade of ['merge', 'refresh', 'detach'] satisfies Cascade[]) {
    decorator.eachRelation(cascade, 70, (relation) => {
      for (const end of choices.some(visible(relation), 65)) end.cascade = [...(end.cascade ?? []), cascade];
    });
  }
  decorator.eachRelation('eager', 35, (relation) => {
    const end = choices.pick(visible(relation));
    // A load through a base type would not say whether a subtype's own eager relation has come with it.
    if (end && !decorator.mapping.entities[end.entity]?.extends) end.fetch = 'eager';
  });
  decorator.entities('read-only-entity', 0, (spec) => Object.assign(spec, { readOnly: true }));
  decorator.eachRelation('read-only-relation', 0, (relation) => {
    const { owner, inverse } = relation;
    if (relation.kind !== 'many-to-one') return;
    Object.assign(relation, {
      readOnly: true,
      owner: { entity: owner.entity, property: owner.property },
      inverse: { entity: inverse.entity },
    });
    delete relation.required;
    delete relation.onDelete;
  });
}
