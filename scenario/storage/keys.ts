/** The keys that the harness chooses. */

import { type Entity, lookUp, type Model } from '../ends.js';
import type { Scenario } from '../format.js';
import { givenGraph, linkedTo } from '../graph.js';
import { modelOf } from '../layout-of.js';
import { madeIn } from '../step-names.js';
import { converted } from './encoding.js';

/** In the order of the entity's key columns. */
export type KeyValues = (number | string)[];

/** Composite keys repeat each of their parts, so that an ORM must compare both. */
function keyFor({ key }: Entity, number: number, hasOnePart: boolean): KeyValues {
  // Rows that share the column must agree on it, as those of one tenant do.
  if (key === 'composite' && hasOnePart) return [number, 1];
  if (key === 'composite') return [Math.ceil(number / 2), number === 0 ? 0 : 2 - (number % 2)];
  if (key === 'text') return [textKey(number)];
  if (key === 'converted') return [converted(textKey(number))];
  return key === 'uuid' ? [`00000000-0000-4000-8000-${String(number).padStart(12, '0')}`] : [number];
}

/** Some look like numbers, and some hold what an ORM may join the parts of a key with. */
function textKey(number: number): string {
  return number === 0 ? '0' : `${["o'~~~", 'k', '0', 'a,'][number % 4]}${number}`;
}

export function isChosen({ key }: Pick<Entity, 'key'>): boolean {
  return ['assigned', 'composite', 'text', 'converted'].includes(key);
}

/** The key of every given row, and of every new object whose key is assigned: 1, 2, ... in each hierarchy. */
export function keysOf(scenario: Scenario): Map<string, KeyValues> {
  const model = modelOf(scenario.mapping);

  const objects = [...Object.entries(scenario.given ?? {}), ...madeIn(scenario)].map(
    ([name, { entity, key }]) => {
      return { name, key, entity: lookUp(model.entities, entity) };
    },
  );
  const taken = new Set(objects.map(({ entity, key }) => `${entity.root} ${key}`));
  const keys = new Map<string, KeyValues>();
  for (const { name, entity, key } of objects) {
    if (entity.key === 'derived' || !(isChosen(entity) || scenario.given?.[name])) continue;
    let number = key ?? 1;
    while (key === undefined && taken.has(`${entity.root} ${number}`)) number++;
    taken.add(`${entity.root} ${number}`);
    keys.set(
      name,
      keyFor(
        entity,
        number,
        model.layout.relations.some(({ sharesPart }) => sharesPart),
      ),
    );
  }
  for (const step of scenario.steps) {
    const reused = step.op === 'new' && keys.get(step.reuses ?? '');
    if (reused) keys.set(step.object, reused);
  }
  deriveKeys(model, scenario, keys);
  return keys;
}

function deriveKeys(model: Model, { given }: Scenario, keys: Map<string, KeyValues>): void {
  const graph = givenGraph(model, given);
  const keyOf = (name: string): KeyValues => {
    const entity = lookUp(model.entities, lookUp(graph.nodes, name).entity);
    const targets = entity.derivedFrom.flatMap((property) =>
      linkedTo(graph.links, name, lookUp(entity.properties, property)),
    );
    return keys.get(name) ?? targets.flatMap(keyOf);
  };
  for (const name of graph.nodes.keys()) keys.set(name, keyOf(name));
}
