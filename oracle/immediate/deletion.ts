/** What a direct delete does. Only the database's own actions follow from it. */
import type { Graph, Link } from '../../scenario/graph.js';
import { keyOf } from '../flush/deletion.js';
import { type Call, unsupported } from './rows.js';

/** Keys that block the delete are left dangling. */
export function deleteRow(call: Call, graph: Graph, name: string): Graph {
  const { context, plan } = call;
  if (!context.stored.nodes.has(name)) unsupported(call, `deletes ${name}, which has no row by then`);
  const reason = { rule: 'direct-write', situation: 'direct-delete', step: context.step } as const;
  plan.facts.push({ ...reason, row: name, text: `${name} is deleted directly` });
  const gone = new Set([name]);
  const inColumns = graph.links.filter(({ relation }) => relation.storage.kind === 'column');
  for (const target of gone) {
    for (const link of inColumns) {
      const { from, to } = keyOf(link);
      if (to !== target || gone.has(from) || link.relation.onDelete !== 'cascade') continue;
      gone.add(from);
      const text = `${to} is deleted, and the key from ${from} to it cascades`;
      plan.facts.push({ row: from, rule: 'key-action', situation: 'key-cascade', step: null, text });
      if (link.relation.kind === 'one-to-many')
        plan.doubts.push({ question: 'leftover-links', object: from });
    }
  }
  // One ORM deletes the rows of a collection with its owner, and another leaves them to block the delete.
  const mayBlock = (what: string): void => {
    plan.mayFail ??= { ...reason, text: `the rows of ${what} point at a deleted row` };
  };
  for (const row of gone) {
    const { entity = '', fields = {} } = graph.nodes.get(row) ?? {};
    for (const { name: values } of context.model.entities.get(entity)?.collections ?? [])
      if (fields[values]) mayBlock(`${row}.${values}`);
  }
  const survives = (link: Link): boolean => {
    const { relation, owner, inverse } = link;
    const { from, to } = keyOf(link);
    if (!gone.has(owner) && !gone.has(inverse)) return true;
    const isTable = relation.storage.kind === 'table';
    const isLeftToOrm = isTable
      ? context.semantics.linkRows !== 'cascade'
      : relation.kind === 'one-to-many' && !gone.has(from) && relation.onDelete === 'no-action';
    if (isLeftToOrm) mayBlock(`${owner}.${relation.owner.property}`);
    // Databases differ on a key that blocks from within the rows being deleted.
    if (!isTable && gone.has(from) && gone.has(to) && relation.onDelete === 'no-action') mayBlock(from);
    if (isTable || isLeftToOrm || gone.has(from)) return false;
    if (relation.onDelete !== 'set-null') return true;
    const text = `${to} is deleted, and the key from ${from} to it is set to null`;
    plan.facts.push({ link, rule: 'key-action', situation: 'key-set-null', step: null, text });
    return false;
  };
  return {
    nodes: new Map([...graph.nodes].filter(([row]) => !gone.has(row))),
    links: graph.links.filter(survives),
  };
}
