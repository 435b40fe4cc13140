/** Names what makes the order of a flush's writes matter. */

import { type Edge, reaches } from '../../scenario/reachability.js';
import { type Row, type Rows, rowsByName } from '../../scenario/storage/rows.js';
import type { Table } from '../../scenario/storage/tables.js';
import type { Situation } from '../sameness/situations.js';

export interface OrderNeed {
  situation: Situation;
  text: string;
}

export interface Change {
  table: Table;
  name: string;
  before: Row | undefined;
  after: Row | undefined;
}

/** Every row of either state. */
export function changesOf(tables: Table[], before: Rows, after: Rows): Change[] {
  return tables.flatMap((table) => {
    const [old, now] = [rowsByName(table, before), rowsByName(table, after)];
    const names = new Set([...old.keys(), ...now.keys()]);
    return [...names].map((name) => ({ table, name, before: old.get(name), after: now.get(name) }));
  });
}

export function orderNeeds(tables: Table[], before: Rows, after: Rows, unseen: string[] = []): OrderNeed[] {
  const changes = changesOf(tables, before, after);
  const inserted = changes.filter((change) => !change.before && change.table.kind === 'entity');
  const deleted = changes.filter((change) => !change.after && change.table.kind === 'entity');
  return [
    ...handoversIn(changes).map((handover) => reuse(handover, unseen)),
    ...dependencies('insert', inserted, (change) => change.after),
    ...dependencies('delete', deleted, (change) => change.before),
    ...changes.flatMap((change) => repointing(change, deleted)),
  ];
}

/** A unique value, or a key that is derived from other rows, which passes from one row to another. */
interface Handover {
  taker: Change;
  giver: Change;
  columns: string[];
  value: string;
  isSwap: boolean;
}

export function handoversIn(changes: Change[]): Handover[] {
  return changes.flatMap((taker) =>
    taker.table.unique.flatMap(({ columns }) => {
      const valueIn = (row: Row | undefined): string | undefined => {
        const values = columns.map((name) => row?.[name] ?? null);
        return values.includes(null) ? undefined : values.map((value) => JSON.stringify(value)).join(', ');
      };
      const value = valueIn(taker.after);
      const giver = changes.find((other) => other.table === taker.table && valueIn(other.before) === value);
      if (value === undefined || !giver || giver === taker) return [];
      const isSwap = valueIn(taker.before) !== undefined && valueIn(giver.after) === valueIn(taker.before);
      return { taker, giver, columns, value, isSwap };
    }),
  );
}

function reuse({ taker, giver, columns, value, isSwap }: Handover, unseen: string[]): OrderNeed {
  const isLink = taker.table.columns.some(({ name, references }) => references && columns.includes(name));
  const kind = isLink ? 'unique-link' : 'unique';
  const what = columns.join(' and ');
  if (isSwap) return { situation: `${kind}-swapped`, text: `${taker.name} and ${giver.name} swap ${what}` };
  // Failing to release an owner that was never loaded is another fault than misordering two updates.
  const update = isLink && unseen.includes(giver.name) ? 'unloaded-owner' : 'update';
  const situation = `${kind}-freed-by-${giver.after ? update : 'delete'}` as const;
  return { situation, text: `${taker.name} takes the unique ${what} ${value}, which ${giver.name} gives up` };
}

function keysOf(change: Change, row: Row | undefined): string[] {
  return change.table.columns.flatMap(({ name, references }) => (references && row?.[name]) || []);
}

function dependencies(
  op: 'insert' | 'delete',
  group: Change[],
  rowOf: (change: Change) => Row | undefined,
): OrderNeed[] {
  const edges = group.flatMap((change) =>
    keysOf(change, rowOf(change))
      .filter((target) => group.some(({ name }) => name === target))
      .map((target): Edge => [change.name, target]),
  );
  const tables = new Set(group.map(({ table }) => table));
  const typeEdges = [...tables].flatMap((table) =>
    table.columns.flatMap(({ references }): Edge[] => (references ? [[table.name, references.table]] : [])),
  );
  const tableOf = (name: string): string => group.find((change) => change.name === name)?.table.name ?? '';
  const rows = op === 'insert' ? 'new' : 'deleted';
  const needs = edges.map(([from, to]): OrderNeed => {
    const text = `${from} points at ${to}, and both are ${rows}`;
    if (from === to) return { situation: `${op}-self-link`, text: `${from} is ${rows} and points at itself` };
    if (reaches(edges, to, from))
      return { situation: `${op}-cycle`, text: `${from} and ${to} are ${rows} and form a cycle` };
    return { situation: tableOf(from) === tableOf(to) ? `${op}-tree` : `${op}-chain`, text };
  });
  const cycle = typeEdges.find(([from, to]) => from !== to && reaches(typeEdges, to, from));
  if (!cycle) return needs;
  const text = `${cycle[0]} and ${cycle[1]} may refer to each other, and both have ${rows} rows`;
  return [...needs, { situation: `${op}-type-cycle`, text }];
}

function repointing(change: Change, deleted: Change[]): OrderNeed[] {
  if (!change.after) return [];
  const target = keysOf(change, change.before).find((name) => deleted.some((other) => other.name === name));
  if (target === undefined) return [];
  return [
    {
      situation: 'left-before-delete',
      text: `${change.name} must let go of ${target} before that is deleted`,
    },
  ];
}
