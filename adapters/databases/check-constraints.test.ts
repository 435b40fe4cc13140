import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import type { ForeignKey, SchemaTable } from '../../scenario/storage/schema.js';
import { DATABASES, useStore } from '../../testing/databases.js';
import { checkConstraints } from './check-constraints.js';
import type { DatabaseServer } from './database.js';
import { SYNTAX, type Syntax } from './sql/syntax.js';

type Change = (table: SchemaTable) => Partial<SchemaTable>;

/** The same server, whose stores create other tables than they are asked for. */
function altered(server: DatabaseServer, change: Change): DatabaseServer {
  return {
    ...server,
    async createStore() {
      const store = await server.createStore();
      return {
        ...store,
        define: (schema) =>
          store.define({ ...schema, tables: schema.tables.map((table) => ({ ...table, ...change(table) })) }),
      };
    },
  };
}

const keysWith =
  (change: Partial<ForeignKey>): Change =>
  ({ foreignKeys }) => ({ foreignKeys: foreignKeys.map((key) => ({ ...key, ...change })) });

const kindsIn = (faults: string[]): string[] => faults.map((fault) => fault.replace(/ does not hold.*/, ''));

function useSyntax(change: Partial<Syntax>): void {
  const original = SYNTAX.mysql;
  SYNTAX.mysql = { ...original, ...change };
  onTestFinished(() => {
    SYNTAX.mysql = original;
  });
}

const PLAIN_KEYS = ['an earlier table', 'a later table', 'its own table'].map(
  (to) => `A foreign key to ${to}`,
);
const ON_DELETE = ['ON DELETE CASCADE', 'ON DELETE SET NULL'];

const WEAKENINGS: [string, Change, string[]][] = [
  [
    'primary keys are missing',
    ({ name }) => (['single_key', 'pair_key'].includes(name) ? { primaryKey: [] } : {}),
    ['A primary key', 'A composite primary key'],
  ],
  [
    'unique constraints are missing',
    () => ({ unique: [] }),
    [
      'A unique constraint',
      'A composite unique constraint',
      'A deferred unique constraint',
      'Exact comparison of text',
    ],
  ],
  [
    'a unique constraint has only its first column',
    ({ unique }) => ({ unique: unique.map((key) => ({ ...key, columns: key.columns.slice(0, 1) })) }),
    ['A composite unique constraint'],
  ],
  [
    'every column takes null',
    ({ columns }) => ({ columns: columns.map((column) => ({ ...column, required: false })) }),
    ['NOT NULL'],
  ],
  [
    'foreign keys are missing',
    () => ({ foreignKeys: [] }),
    [...PLAIN_KEYS, 'A composite foreign key', ...ON_DELETE, 'A deferred foreign key'],
  ],
  ['no delete cascades', keysWith({ onDelete: 'no-action' }), ON_DELETE],
  ['every delete cascades', keysWith({ onDelete: 'cascade' }), [...PLAIN_KEYS, 'ON DELETE SET NULL']],
  ['no foreign key is deferred', keysWith({ deferred: false }), ['A deferred foreign key']],
  [
    'no unique constraint is deferred',
    ({ unique }) => ({ unique: unique.map((key) => ({ ...key, deferred: false })) }),
    ['A deferred unique constraint'],
  ],
];

describe.each([...DATABASES, 'h2'] as const)('constraints on %s', (name) => {
  // The fault below is one of the embedded release.
  beforeAll(() => void vi.stubEnv('FLUSHCHECK_MYSQL', 'embedded'));
  const bench = useStore(name, { tables: [], sequences: [] }, {});

  test('all hold', async () => {
    expect(await checkConstraints(bench.server)).toEqual([]);
  });

  // PostgreSQL has every kind.
  if (name === 'postgres') {
    test.each(WEAKENINGS)('are found out where %s', async (_, change, kinds) => {
      expect(kindsIn(await checkConstraints(altered(bench.server, change)))).toEqual(kinds);
    });
  }

  if (name === 'mysql') {
    test('are found out where a key is declared before its target, on 8.0.15', async () => {
      useSyntax({ forwardReferences: true });
      expect(await checkConstraints(bench.server)).toEqual([
        'A foreign key to a later table does not hold: the server accepted the delete of a row that is referred to.',
        ...ON_DELETE.map(
          (kind) => `${kind} does not hold: the delete of a row that is referred to left the wrong rows.`,
        ),
      ]);
    });

    test.each(['utf8mb4_bin', 'utf8mb4_0900_as_ci'])('are found out under %s', async (collation) => {
      useSyntax({ collations: [collation] });
      expect(await checkConstraints(bench.server)).toEqual([
        'Exact comparison of text does not hold: the server refused unique texts that differ only in case, ' +
          'accent or a trailing space.',
      ]);
    });

    test('cannot be tried on a server that has no exact collation', async () => {
      useSyntax({ collations: ['utf8mb4_future_bin'] });
      await expect(checkConstraints(bench.server)).rejects.toThrow(/too old.*utf8mb4_future_bin/);
    });
  }
});
