/** Whether a graph satisfies its mapping's constraints. */

import { type End, type Entity, lookUp, type Model } from './ends.js';
import { type Graph, linkedTo, type Node } from './graph.js';
import { membersIn } from './values.js';

export interface Breach {
  kind: 'required' | 'unique' | 'dangling';
  objects: string[];
  text: string;
}

/** The first constraint that a graph breaks. */
export function breachOf(model: Model, graph: Graph): Breach | undefined {
  for (const { relation, owner, inverse } of graph.links) {
    const gone = [owner, inverse].find((name) => !graph.nodes.has(name));
    if (gone === undefined) continue;
    const text = `${gone} is deleted while ${owner}.${relation.owner.property} still links ${inverse}`;
    return { kind: 'dangling', objects: [gone, gone === owner ? inverse : owner], text };
  }
  const holders = new Map<string, string>();
  for (const [name, node] of graph.nodes) {
    const entity = lookUp(model.entities, node.entity);
    for (const [claim, text] of uniqueClaims(graph, name, entity)) {
      const other = holders.get(claim);
      if (other !== undefined)
        return { kind: 'unique', objects: [name, other], text: `${other} and ${name} both have ${text}` };
      holders.set(claim, name);
    }
    const breach =
      valueBreach(name, node, entity) ?? entity.ends.map((end) => endBreach(graph, name, end)).find(Boolean);
    if (breach) return breach;
  }
  return undefined;
}

/** The unique values that a row takes, each as a key and in words. */
export function uniqueClaims(graph: Graph, name: string, entity: Entity): [string, string][] {
  const fields = entity.fields.filter(({ unique }) => unique).map((field) => [field.name]);
  return [...fields, ...entity.unique.map(({ properties }) => properties)].flatMap((properties) => {
    const values = properties.map((property) => {
      const end = entity.properties.get(property);
      return (end ? linkedTo(graph.links, name, end)[0] : graph.nodes.get(name)?.fields[property]) ?? null;
    });
    if (values.includes(null)) return [];
    const text = `the unique ${properties.join(' and ')} ${values.map((value) => JSON.stringify(value)).join(', ')}`;
    return [[`${entity.root} ${text}`, text]];
  });
}

function valueBreach(name: string, node: Node, entity: Entity): Breach | undefined {
  const missing = entity.fields.find((field) => field.required && (node.fields[field.name] ?? null) === null);
  if (missing) return { kind: 'required', objects: [name], text: `${name}.${missing.name} is required` };
  for (const collection of entity.collections.filter(({ unique }) => unique)) {
    const values = membersIn(node.fields[collection.name]).map(({ value }) => value);
    if (new Set(values).size < values.length) {
      return { kind: 'unique', objects: [name], text: `${name}.${collection.name} holds a value twice` };
    }
  }
  return undefined;
}

function endBreach(graph: Graph, name: string, end: End): Breach | undefined {
  if (end.many) return undefined;
  const members = linkedTo(graph.links, name, end);
  const through = `${end.relation.owner.entity}.${end.relation.owner.property}`;
  if (members.length > 1) {
    const text = `${through} links ${name} to ${members.join(' and ')}, but allows only one`;
    return { kind: 'unique', objects: [name, ...members], text };
  }
  if (members.length === 0 && end.holdsKey && end.relation.required) {
    return {
      kind: 'required',
      objects: [name],
      text: `${through} is required, but ${name} has no such link`,
    };
  }
  return undefined;
}
