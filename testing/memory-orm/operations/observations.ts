/** What the application sees when it walks paths or inspects an object. */
import type { Played } from '../../../adapters/worker/protocol.js';
import type { CollectionLayout } from '../../../scenario/layout.js';
import type { Context } from '../context.js';
import type { Entity } from '../entity.js';
import { type Property, valueCollectionOf } from '../model.js';
import type { Names } from '../names.js';
import { shown } from '../types/codecs.js';

export type Observation = Omit<Played['sightings'][number], 'step'>;

export class Observer {
  constructor(
    private readonly context: Context,
    private readonly names: Names,
  ) {}

  /** Loads what is on the paths, and binds each object on them by its label. A lazy eager end shows as empty. */
  walk(
    roots: Entity[],
    { with: fetched = [], eager = [] }: { with?: string[]; eager?: string[] },
  ): Observation[] {
    const paths = [...fetched, ...eager];
    const asked = new Set(fetched.flatMap((path) => path.split('.')));
    const missed = new Set<string>();
    const sightings = new Map<string, Observation>();
    const follow = (holder: Entity, name: string): Entity[] => {
      const id = `${holder.label}.${name}`;
      const collection = valueCollectionOf(holder.type, name);
      if (collection)
        sightings.set(id, ofValues(holder, collection, this.context.values(holder, collection)));
      // A path may name a relation that only some subtypes have.
      const property = holder.type.properties.find((candidate) => candidate.name === name);
      if (!property) return [];
      if (property.eager && !holder.relations.has(property) && !asked.has(name)) missed.add(id);
      const members = [...this.context.collection(holder, property)];
      for (const member of members) {
        this.context.initialise(member);
        this.names.bind(member.label, member);
      }
      sightings.set(id, { ...this.ofRelation(holder, property), ...(missed.has(id) && { members: [] }) });
      return members;
    };
    for (const path of paths) {
      let holders = roots;
      for (const name of path.split('.')) {
        holders = [...new Set(holders.flatMap((holder) => follow(holder, name)))];
      }
    }
    return [...sightings.values()];
  }

  inspect(entity: Entity): Observation[] {
    if (!entity.initialised) return [];
    const fields = entity.type.fields
      .filter((field) => !entity.unread.has(field))
      .map((field) => {
        const value = entity.fields.get(field);
        return {
          object: entity.label,
          property: field.name,
          members: value === null ? [] : [shown(field, value)],
        };
      });
    return [
      ...fields,
      ...[...entity.values].map(([collection, values]) => ofValues(entity, collection, values)),
      ...[...entity.relations.keys()].map((property) => this.ofRelation(entity, property)),
    ];
  }

  ofMembers(object: string, property: string, entities: Entity[]): Observation {
    const nameOf = (entity: Entity): string => this.names.shown(entity);
    const twins = entities.filter((entity) => this.context.isTwin(entity)).map(nameOf);
    return { object, property, members: entities.map(nameOf), ...(twins.length > 0 && { twins }) };
  }

  private ofRelation(holder: Entity, property: Property): Observation {
    const observation = this.ofMembers(holder.label, property.name, holder.held(property));
    if (!property.ordered) observation.members.sort();
    return observation;
  }
}

function ofValues(holder: Entity, { name, kind }: CollectionLayout, values: string[]): Observation {
  return { object: holder.label, property: name, members: kind === 'list' ? [...values] : values.toSorted() };
}
