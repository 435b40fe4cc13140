/** For each kind of constraint: tables of its own, writes that it must refuse, and writes that it must allow. */
import type {
  ForeignKey,
  SchemaColumn,
  SchemaTable,
  StoredRow,
  StoredRows,
} from '../../scenario/storage/schema.js';
import type { DatabaseServer } from './database.js';

export type TrialWrite =
  { op: 'insert'; table: SchemaTable; row: StoredRow } | { op: 'delete'; table: SchemaTable; id: number };

/** Each list of writes is one transaction, which begins with the given rows. */
export interface ConstraintTrial {
  /** The subject of a sentence. */
  kind: string;
  needs?: keyof DatabaseServer['cannot'];
  /** In the order in which they are created. */
  tables: SchemaTable[];
  given: StoredRows;
  /** By their descriptions. */
  illegal: Record<string, TrialWrite[]>;
  legal: { what: string; writes: TrialWrite[]; leaves?: StoredRows };
}

const ID: SchemaColumn = { name: 'id', type: 'integer', required: true };
const integer = (name: string): SchemaColumn => ({ name, type: 'integer', required: false });
const insert = (table: SchemaTable, row: StoredRow): TrialWrite => ({ op: 'insert', table, row });
const remove = (table: SchemaTable, id: number): TrialWrite => ({ op: 'delete', table, id });

function tableOf(name: string, columns: SchemaColumn[] = [], more: Partial<SchemaTable> = {}): SchemaTable {
  const plain = { primaryKey: ['id'], generates: null, unique: [], foreignKeys: [] };
  return { name, columns: [ID, ...columns], ...plain, ...more };
}

function uniqueTable(name: string, columns: SchemaColumn[], deferred = false): SchemaTable {
  return tableOf(name, columns, { unique: [{ columns: columns.map((column) => column.name), deferred }] });
}

function childTable(name: string, parent: string, more: Partial<ForeignKey> = {}): SchemaTable {
  const key: ForeignKey = {
    columns: ['ref'],
    table: parent,
    onDelete: 'no-action',
    deferred: false,
    ...more,
  };
  return tableOf(name, key.columns.map(integer), { foreignKeys: [key] });
}

function pairTable(name: string): SchemaTable {
  return tableOf(name, [{ ...ID, name: 'part' }], { primaryKey: ['id', 'part'] });
}

/** A trial of one table, which holds `given`, must refuse `illegal` and must take all of `legal`. */
function ofRows(
  kind: string,
  table: SchemaTable,
  given: StoredRow,
  illegal: [what: string, row: StoredRow],
  [what, ...legal]: [what: string, ...rows: StoredRow[]],
): ConstraintTrial {
  return {
    kind,
    tables: [table],
    given: { [table.name]: [given] },
    illegal: { [illegal[0]]: [insert(table, illegal[1])] },
    legal: { what, writes: legal.map((row) => insert(table, row)) },
  };
}

/** Parent 1 has child 2. The two tables may be the same. */
function ofKey(kind: string, parent: SchemaTable, child: SchemaTable): ConstraintTrial {
  const parents = [{ id: 1 }];
  const children = [{ id: 2, ref: 1 }];
  return {
    kind,
    tables: parent === child ? [parent] : [parent, child],
    given:
      parent === child
        ? { [parent.name]: [...parents, ...children] }
        : { [parent.name]: parents, [child.name]: children },
    illegal: {
      'a reference to a missing row': [insert(child, { id: 3, ref: 9 })],
      'the delete of a row that is referred to': [remove(parent, 1)],
    },
    legal: {
      what: 'writes that keep every reference valid',
      writes: [insert(child, { id: 3, ref: 1 }), remove(child, 3), remove(child, 2), remove(parent, 1)],
    },
  };
}

function ofOnDelete(
  kind: string,
  name: string,
  onDelete: ForeignKey['onDelete'],
  left: StoredRow[],
): ConstraintTrial {
  const parent = tableOf(`${name}_parent`);
  const child = childTable(`${name}_child`, parent.name, { onDelete });
  const bystander = { id: 4, ref: 3 };
  return {
    kind,
    tables: [child, parent],
    given: { [parent.name]: [{ id: 1 }, { id: 3 }], [child.name]: [{ id: 2, ref: 1 }, bystander] },
    illegal: {},
    legal: {
      what: 'the delete of a row that is referred to',
      writes: [remove(parent, 1)],
      leaves: { [child.name]: [...left, bystander] },
    },
  };
}

function forwardKey(): ConstraintTrial {
  const parent = tableOf('later_parent');
  const child = childTable('earlier_child', parent.name);
  return { ...ofKey('A foreign key to a later table', parent, child), tables: [child, parent] };
}

function selfReference(): ConstraintTrial {
  const tree = childTable('tree', 'tree');
  return ofKey('A foreign key to its own table', tree, tree);
}

function compositeKey(): ConstraintTrial {
  const parent = pairTable('pair_parent');
  const child = childTable('pair_child', parent.name, { columns: ['ref', 'ref_part'] });
  return {
    kind: 'A composite foreign key',
    tables: [parent, child],
    given: { [parent.name]: [1, 2].map((id) => ({ id, part: id })) },
    illegal: { 'a reference to halves of two rows': [insert(child, { id: 1, ref: 1, ref_part: 2 })] },
    legal: { what: 'a reference to a row', writes: [insert(child, { id: 1, ref: 2, ref_part: 2 })] },
  };
}

function deferredKey(): ConstraintTrial {
  const table = childTable('deferred_key', 'deferred_key', { deferred: true });
  const early = insert(table, { id: 1, ref: 2 });
  return {
    kind: 'A deferred foreign key',
    needs: 'deferred-key',
    tables: [table],
    given: {},
    illegal: { 'the commit of a reference to a missing row': [early] },
    legal: {
      what: 'a reference whose row came before the commit',
      writes: [early, insert(table, { id: 2 })],
    },
  };
}

function deferredUnique(): ConstraintTrial {
  const table = uniqueTable('deferred_unique', [integer('code')], true);
  const twin = insert(table, { id: 2, code: 1 });
  return {
    kind: 'A deferred unique constraint',
    needs: 'deferred-unique',
    tables: [table],
    given: { [table.name]: [{ id: 1, code: 1 }] },
    illegal: { 'the commit of a repeated value': [twin] },
    legal: { what: 'a repeated value that was gone by the commit', writes: [twin, remove(table, 1)] },
  };
}

function exactText(): ConstraintTrial {
  const table = uniqueTable('exact_text', [{ name: 'code', type: 'text', required: false }]);
  const rows = ['e', 'E', 'é', 'e '].map((code, id) => ({ id, code }));
  return {
    kind: 'Exact comparison of text',
    tables: [table],
    given: {},
    illegal: {
      'the same text twice in a unique column': [1, 2].map((id) => insert(table, { id, code: 'e' })),
    },
    legal: {
      what: 'unique texts that differ only in case, accent or a trailing space',
      writes: rows.map((row) => insert(table, row)),
      leaves: { [table.name]: rows },
    },
  };
}

export const CONSTRAINT_TRIALS: ConstraintTrial[] = [
  ofRows(
    'A primary key',
    tableOf('single_key'),
    { id: 1 },
    ['a repeated key', { id: 1 }],
    ['a new key', { id: 2 }],
  ),
  ofRows(
    'A composite primary key',
    pairTable('pair_key'),
    { id: 1, part: 1 },
    ['a repeated key', { id: 1, part: 1 }],
    ['keys that differ in one column', { id: 1, part: 2 }, { id: 2, part: 1 }],
  ),
  ofRows(
    'A unique constraint',
    uniqueTable('single_unique', [integer('code')]),
    { id: 1, code: 1 },
    ['a repeated value', { id: 2, code: 1 }],
    ['a new value and two nulls', { id: 2, code: 2 }, { id: 3 }, { id: 4 }],
  ),
  ofRows(
    'A composite unique constraint',
    uniqueTable('pair_unique', [integer('code'), integer('part')]),
    { id: 1, code: 1, part: 1 },
    ['a repeated pair', { id: 2, code: 1, part: 1 }],
    ['pairs that differ in one column', { id: 2, code: 1, part: 2 }, { id: 3, code: 2, part: 1 }],
  ),
  ofRows(
    'NOT NULL',
    tableOf('not_null', [{ ...ID, name: 'code' }]),
    { id: 1, code: 1 },
    ['a null', { id: 2, code: null }],
    ['a value', { id: 2, code: 1 }],
  ),
  ofKey(
    'A foreign key to an earlier table',
    tableOf('earlier_parent'),
    childTable('later_child', 'earlier_parent'),
  ),
  forwardKey(),
  selfReference(),
  compositeKey(),
  ofOnDelete('ON DELETE CASCADE', 'cascade', 'cascade', []),
  ofOnDelete('ON DELETE SET NULL', 'set_null', 'set-null', [{ id: 2, ref: null }]),
  deferredKey(),
  deferredUnique(),
  exactText(),
];
