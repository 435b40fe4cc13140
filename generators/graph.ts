/** Random stored rows for a mapping: legal, with shared targets, diamonds and cycles wherever it allows them. */

import type { Choices } from '../features/choices.js';
import { breachOf } from '../scenario/constraints.js';
import { type End, lookUp, type Model } from '../scenario/ends.js';
import { type Graph, linkedTo, linkOf, type Node } from '../scenario/graph.js';
import { ownFields } from '../scenario/supplied.js';
import { isTyped } from '../scenario/types/canonical.js';
import { fromWritten } from '../scenario/values.js';
import { type Drawing, typedValue } from './typed-values.js';
import { someValues } from './values.js';

export function objectName(entity: string, number: number): string {
  return `${entity.toLowerCase().slice(0, 18)}${number}`;
}

/** The nth text value: a, b, ... z, a1, b1, ... */
export function plainText(index: number): string {
  return String.fromCharCode(97 + (index % 26)) + (index >= 26 ? Math.floor(index / 26) : '');
}

export function randomGraph(drawing: Drawing, model: Model, isSmall = false): Graph {
  const {
    choices,
    traits: { bulk },
  } = drawing;
  const graph: Graph = { nodes: new Map(), links: [] };
  let texts = 0;
  for (const [name, count] of rowCounts(choices, model, bulk, isSmall)) {
    const entity = lookUp(model.entities, name);
    for (let number = 1; number <= count; number++) {
      const fields: Node['fields'] = {};
      for (const field of ownFields(entity)) {
        const isShared = entity.unique.some(({ properties }) => properties.includes(field.name));
        const filled =
          field.required ||
          choices.chance(field.unique || isShared || isTyped(field) ? 85 : field.path ? 60 : 30);
        if (!filled) fields[field.name] = null;
        else
          fields[field.name] = isTyped(field)
            ? typedValue(drawing, field)
            : plainText(isShared ? choices.below(3) : texts++);
      }
      for (const { name: property, kind, unique } of entity.collections)
        fields[property] = fromWritten(someValues(choices, kind, unique), kind);
      graph.nodes.set(objectName(name, number), { entity: name, fields });
    }
  }
  for (const owner of model.owners)
    addLinks(choices, model, graph, owner.opposite.holdsKey ? owner.opposite : owner);
  // Constraints over several columns are met by leaving out the rows that break them.
  for (let breach = breachOf(model, graph); breach; breach = breachOf(model, graph)) {
    const [gone] = breach.objects;
    graph.nodes.delete(gone ?? '');
    graph.links = graph.links.filter(({ owner, inverse }) => owner !== gone && inverse !== gone);
  }
  return graph;
}

/** A required key needs a row to point at, and a required one-to-one needs one for each owner. */
function rowCounts(choices: Choices, model: Model, bulk: boolean, isSmall: boolean): Map<string, number> {
  const usual = isSmall ? [1, 2, 2] : [0, 1, 1, 2, 2, 2, 2, 3, 3, 4];
  const several = bulk ? [2, 2, 3, isSmall ? 3 : 4] : usual;
  const sizes = model.entities.size === 1 ? [2, 3, 4, 5].slice(0, isSmall ? 2 : 4) : several;
  const subtypeSizes = bulk ? [1, 1, 2] : [0, 1, 1, 2];
  const counts = new Map(
    [...model.entities.keys()].map((name) => [
      name,
      choices.pick(model.entities.get(name)?.inheritance ? subtypeSizes : sizes) ?? 1,
    ]),
  );
  const keys = [...model.entities.values()].flatMap(({ ends }) =>
    ends.filter((end) => end.holdsKey && end.relation.required),
  );
  for (let round = 0; round < keys.length; round++) {
    for (const end of keys) {
      const holders = counts.get(end.entity) ?? 0;
      const needed = end.opposite.many ? Math.min(holders, 1) : holders;
      counts.set(end.target, Math.max(counts.get(end.target) ?? 0, needed));
    }
  }
  return counts;
}

function addLinks(choices: Choices, model: Model, graph: Graph, end: End): void {
  const rowsOf = (entity: string): string[] =>
    [...graph.nodes]
      .filter(([, node]) => lookUp(model.entities, node.entity).lineage.includes(entity))
      .map(([name]) => name);
  for (const holder of rowsOf(end.entity)) {
    const free = rowsOf(end.target).filter(
      (target) => end.opposite.many || linkedTo(graph.links, target, end.opposite).length === 0,
    );
    const others = free.filter((target) => target !== holder);
    const options = choices.chance(15) || (end.relation.required && others.length === 0) ? free : others;
    let members: string[] = [];
    if (end.many) members = choices.shuffled(choices.some(options, end.collection === 'list' ? 75 : 50));
    else if (end.relation.required || choices.chance(75)) members = choices.shuffled(options).slice(0, 1);
    for (const member of members) graph.links.push(linkOf(end, holder, member));
  }
}
