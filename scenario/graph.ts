/** Stored data as objects and links, whatever tables hold it. */

import { type End, lookUp, type Model } from './ends.js';
import type { Given, Value } from './format.js';
import type { RelationLayout } from './layout.js';
import { EARLIER, ownFields, withGenerated } from './supplied.js';
import { ANY, type FieldValue, fromWritten, toWritten } from './values.js';

export interface Link {
  relation: RelationLayout;
  owner: string;
  inverse: string;
}

export interface Node {
  entity: string;
  /** A collection of values is a field too. */
  fields: Record<string, FieldValue>;
}

export interface Graph {
  nodes: Map<string, Node>;
  links: Link[];
}

/** The link that `holder` makes by holding `member` at `end`. */
export function linkOf(end: End, holder: string, member: string): Link {
  const { relation } = end;
  return end.side === 'owner'
    ? { relation, owner: holder, inverse: member }
    : { relation, owner: member, inverse: holder };
}

export function sameLink(a: Link, b: Link): boolean {
  return a.relation === b.relation && a.owner === b.owner && a.inverse === b.inverse;
}

/** The objects that `holder` is linked to at `end`. */
export function linkedTo(links: readonly Link[], holder: string, end: End): string[] {
  const members: string[] = [];
  for (const link of links) {
    if (link.relation === end.relation && link[end.side] === holder) members.push(link[end.opposite.side]);
  }
  return members;
}

/** The objects that the value of a relation property names. */
export function namesIn(value: Value | undefined): string[] {
  if (value === undefined || value === null) return [];
  return Array.isArray(value) ? value : [value];
}

/** A given link may be written on either of its ends, or on both. */
export function givenGraph(model: Model, given: Given = {}): Graph {
  const graph: Graph = { nodes: new Map(), links: [] };
  for (const [name, row] of Object.entries(given)) {
    const entity = lookUp(model.entities, row.entity);
    const fields: Node['fields'] = {};
    for (const { name: field, stamp } of entity.fields)
      fields[field] = stamp && stamp !== 'deleted' ? EARLIER : fromWritten(row.values?.[field]);
    for (const { name: field, kind } of entity.collections)
      fields[field] = fromWritten(row.values?.[field], kind);
    graph.nodes.set(name, { entity: row.entity, fields: withGenerated(entity.fields, fields) });
    for (const [property, end] of entity.properties) {
      for (const member of namesIn(row.values?.[property])) {
        const link = linkOf(end, name, member);
        if (!graph.links.some((other) => sameLink(other, link))) graph.links.push(link);
      }
    }
  }
  return graph;
}

/** The inverse of `givenGraph`, with each link on its owning end. */
export function givenOf(model: Model, graph: Graph): Given {
  const given: Given = {};
  for (const [name, node] of graph.nodes) {
    const values: Record<string, Value> = {};
    const entity = lookUp(model.entities, node.entity);
    for (const { name: field } of [...ownFields(entity), ...entity.collections]) {
      const value = node.fields[field] ?? null;
      if (value !== null && value !== ANY) values[field] = toWritten(value);
    }
    for (const end of model.owners) {
      const members = linkedTo(graph.links, name, end);
      if (members[0] !== undefined) values[end.property] = end.many ? members : members[0];
    }
    given[name] = Object.keys(values).length > 0 ? { entity: node.entity, values } : { entity: node.entity };
  }
  return given;
}
