import { describe, expect, test } from 'vitest';
import type { Mapping } from '../../scenario/format.js';
import { layoutOf } from '../../scenario/layout-of.js';
import { type Schema, schemaOf } from '../../scenario/storage/schema.js';
import { DATABASES, useStore } from '../../testing/databases.js';
import { databaseFailureKind } from './failure-kind.js';

const schemaFor = (mapping: Mapping): Schema => schemaOf(layoutOf(mapping), { linkRowsCascade: false });
const UUID = '00000000-0000-4000-8000-000000000001';

const KEYS = schemaFor({
  entities: {
    Shelf: { key: 'composite' },
    Jar: {
      key: 'uuid',
      fields: { code: {} },
      unique: [{ properties: ['code', 'shelf'] }],
      collections: { notes: { kind: 'bag', of: 'embeddable' } },
    },
  },
  relations: [
    { kind: 'many-to-one', owner: { entity: 'Jar', property: 'shelf' }, inverse: { entity: 'Shelf' } },
  ],
});
const SHELVES = [
  { id: 0, part: 1, label: 's' },
  { id: 0, part: 2, label: 't' },
  { id: 1, part: 0, label: 'u' },
];
const JAR = { id: UUID, label: 'j', code: 'k', shelf_id: 0, shelf_part: 1 };

const SEQUENCES = schemaFor({ entities: { Jar: { key: 'sequence' }, Lid: { key: 'sequence' } } });
const DEFERRED_KEY = schemaFor({
  entities: { Jar: {} },
  relations: [
    {
      kind: 'many-to-one',
      owner: { entity: 'Jar', property: 'twin' },
      inverse: { entity: 'Jar' },
      deferred: true,
    },
  ],
});
const DEFERRED_UNIQUE = schemaFor({
  entities: { Jar: { fields: { code: { unique: true, deferred: true } } } },
});

const CANNOT = {
  sqlite: ['deferred-unique', 'sequence-key'],
  postgres: [],
  mariadb: ['deferred-key', 'deferred-unique'],
  mysql: ['deferred-key', 'deferred-unique', 'sequence-key'],
};

describe.each(DATABASES)('a schema on %s', (name) => {
  const bench = useStore(name, KEYS, { shelf: SHELVES.toReversed(), jar: [JAR] });

  /** The kind that the error's code gives, which its message alone must give too. */
  async function refusal(sql: string): Promise<string> {
    const { message, code, errno }: NodeJS.ErrnoException = await bench.worker.script([sql]).then(
      () => expect.fail('the statement succeeded'),
      (error) => error,
    );
    const failure = { step: 0, origin: 'database', type: 'Error', message } as const;
    const kind = databaseFailureKind(name, { ...failure, code: errno && errno > 0 ? String(errno) : code });
    expect(databaseFailureKind(name, failure)).toBe(kind);
    return kind;
  }

  test('says what it cannot express', () => {
    expect(Object.keys(bench.server.cannot).sort()).toEqual(CANNOT[name]);
  });

  test('reads rows in the order of a composite key', async () => {
    expect((await bench.store.read()).rows).toEqual({ shelf: SHELVES, jar: [JAR], jar_notes: [] });
  });

  test('checks composite constraints as a whole', async () => {
    const jar = (part: number): string =>
      `INSERT INTO jar (id, code, shelf_id, shelf_part) VALUES ('x', 'k', 0, ${part})`;
    expect(await refusal('INSERT INTO shelf (id, part) VALUES (0, 1)')).toBe('unique-violation');
    expect(await refusal(jar(0))).toBe('foreign-key-violation');
    expect(await refusal(jar(1))).toBe('unique-violation');
    await bench.worker.query(jar(2));
  });

  test('keeps equal rows of a table without a key, and reads them by value', async () => {
    const notes = ['B', 'a', 'a', null].map((element) => ({ jar_id: UUID, element, spare: null }));
    await bench.store.fill({ shelf: SHELVES, jar: [JAR], jar_notes: notes.toReversed() });
    expect((await bench.store.read()).rows.jar_notes).toEqual(notes);
  });

  test('fills only the tables and columns that it has', async () => {
    await bench.store.fill({ shelf: [{ id: 1, part: 1, colour: 'red' }], saucer: [{ id: 1 }] });
    const shelf = [{ id: 1, part: 1, label: null }];
    expect(await bench.store.read()).toEqual({ rows: { shelf, jar: [], jar_notes: [] }, writes: [] });
  });

  if (name === 'postgres') {
    test('makes the same UUIDs after each define', async () => {
      for (let round = 0; round < 2; round++) {
        await bench.store.define(KEYS);
        expect(await bench.worker.query("INSERT INTO jar (label) VALUES ('a'), ('b') RETURNING id")).toEqual([
          { id: 'ffffffff-0000-4000-8000-000000200002' },
          { id: 'ffffffff-0000-4000-8000-000000200003' },
        ]);
      }
    });

    test('checks a deferred unique constraint at COMMIT', async () => {
      const { store, worker } = bench;
      await store.define(DEFERRED_UNIQUE);
      await store.fill({ jar: ['a', 'b'].map((code, id) => ({ id, code })) });
      const set = (id: number, code: string): string => `UPDATE jar SET code = '${code}' WHERE id = ${id}`;
      await worker.script(['BEGIN', set(0, 'b'), set(1, 'a'), 'COMMIT']);
      await worker.script(['BEGIN', set(0, 'a')]);
      expect(await refusal('COMMIT')).toBe('unique-violation');
      const { rows, writes } = await store.read();
      expect(rows.jar?.map(({ code }) => code)).toEqual(['b', 'a']);
      expect(writes).toHaveLength(2);
    });
  } else {
    test('leaves UUIDs to the ORM', async () => {
      expect(await refusal("INSERT INTO jar (label) VALUES ('a')")).toBe('not-null-violation');
    });
  }

  if (name === 'postgres' || name === 'mariadb') {
    test('gives each sequence a range, and drops it with the schema', async () => {
      const next = async (sequence: string): Promise<number> => {
        const argument = name === 'postgres' ? `'${sequence}'` : sequence;
        return Number((await bench.worker.query(`SELECT nextval(${argument}) AS n`))[0]?.n);
      };
      for (let round = 0; round < 2; round++) {
        await bench.store.define(SEQUENCES);
        const keys = [await next('jar_seq'), await next('jar_seq'), await next('lid_seq')];
        expect(keys).toEqual([300_003, 300_004, 400_004]);
      }
      await bench.store.define(KEYS);
      await expect(next('jar_seq')).rejects.toThrow(/jar_seq/);
    });
  }

  if (name === 'sqlite' || name === 'postgres') {
    test('checks a deferred foreign key at COMMIT', async () => {
      const { store, worker } = bench;
      await store.define(DEFERRED_KEY);
      await store.fill({ jar: [{ id: 0, twin_id: 0 }] });
      const insert = (id: number, twin: number): string =>
        `INSERT INTO jar (id, twin_id) VALUES (${id}, ${twin})`;
      await worker.script(['BEGIN', insert(1, 2), insert(2, 1), 'COMMIT']);
      await worker.script(['BEGIN', insert(3, 9)]);
      expect(await refusal('COMMIT')).toBe('foreign-key-violation');
      const { rows, writes } = await store.read();
      expect(rows.jar?.map(({ id }) => id)).toEqual([0, 1, 2]);
      expect(writes).toHaveLength(2);
    });
  }
});
