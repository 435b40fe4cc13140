import { describe, expect, test } from 'vitest';
import { DATABASES, ROWS, SCHEMA, useStore } from '../../testing/databases.js';

const LAST_KEY = {
  sqlite: 'last_insert_rowid()',
  postgres: 'lastval()::int',
  mariadb: 'LAST_INSERT_ID()',
  mysql: 'LAST_INSERT_ID()',
};
const CASCADE = {
  sqlite: ['delete tray_tags', 'update tag', 'delete tag'],
  postgres: ['delete tag', 'update tag', 'delete tray_tags'],
  mariadb: ['delete tag'],
  mysql: ['delete tag'],
};

describe.each(DATABASES)('the audit on %s', (name) => {
  const bench = useStore(name);
  const writes = async (): Promise<string[]> =>
    (await bench.store.read()).writes.map(({ op, table }) => `${op} ${table}`);

  test('lists each row write in order, also one that changes nothing', async () => {
    await bench.worker.script([
      'BEGIN',
      "INSERT INTO tag (label) VALUES ('u'), ('v')",
      'UPDATE cup SET label = label',
      "UPDATE tray SET label = 'b' WHERE id = 9",
      'DELETE FROM tray_tags',
      "UPDATE tag SET label = 'w' WHERE id < 3",
      'COMMIT',
    ]);
    const expected = [
      'insert tag',
      'insert tag',
      'update cup',
      'delete tray_tags',
      'update tag',
      'update tag',
    ];
    expect(await writes()).toEqual(expected);
    expect(await writes()).toEqual(expected);
  });

  test('keeps the order of many writes, round after round', async () => {
    const tables = Array.from({ length: 300 }, (_, index) => (index % 3 === 0 ? 'cup' : 'tray'));
    for (let round = 0; round < 3; round++) {
      await bench.store.fill(ROWS);
      await bench.worker.script(tables.map((table) => `UPDATE ${table} SET label = 'x'`));
      expect(await writes()).toEqual(tables.map((table) => `update ${table}`));
    }
  });

  test('is empty after fill and after define', async () => {
    expect(await writes()).toEqual([]);
    await bench.worker.query('DELETE FROM tray_tags');
    await bench.store.fill(ROWS);
    expect(await writes()).toEqual([]);
    await bench.worker.query('DELETE FROM tray_tags');
    await bench.store.define(SCHEMA);
    expect(await writes()).toEqual([]);
  });

  test('shows only what was committed', async () => {
    const { worker } = bench;
    await expect(
      worker.script(['BEGIN', 'DELETE FROM tray_tags', 'UPDATE cup SET tray_id = 9']),
    ).rejects.toThrow();
    await expect(worker.query('INSERT INTO tag (id) VALUES (3), (1)')).rejects.toThrow();
    await worker.script(['BEGIN', "UPDATE cup SET label = 'x'", 'SAVEPOINT s', 'DELETE FROM tray_tags']);
    expect(await writes()).toEqual([]);
    await worker.script(['ROLLBACK TO SAVEPOINT s', 'COMMIT']);
    expect(await writes()).toEqual(['update cup']);
  });

  test('leaves the last key and RETURNING alone', async () => {
    const { worker } = bench;
    const insert = "INSERT INTO tag (label) VALUES ('u')";
    // MySQL has no RETURNING.
    if (name === 'mysql') await worker.query(insert);
    else expect(await worker.query(`${insert} RETURNING id, label`)).toEqual([{ id: 300_003, label: 'u' }]);
    await worker.query("INSERT INTO tag (label) VALUES ('v')");
    await worker.query("UPDATE cup SET label = 'y'");
    expect(await worker.query(`SELECT ${LAST_KEY[name]} AS id`)).toEqual([{ id: 300_004 }]);
  });

  if (name !== 'postgres') {
    test('shows the delete within a REPLACE, except on SQLite', async () => {
      await bench.worker.query('REPLACE INTO tray_tags VALUES (1, 2)');
      expect(await writes()).toEqual([
        ...(name === 'sqlite' ? [] : ['delete tray_tags']),
        'insert tray_tags',
      ]);
    });
  }

  if (name !== 'sqlite') {
    test('misses TRUNCATE', async () => {
      await bench.worker.query('TRUNCATE TABLE tray_tags');
      expect(await writes()).toEqual([]);
    });
  }

  test("shows a foreign key's own writes, except on MariaDB and MySQL", async () => {
    await bench.worker.query('DELETE FROM tag WHERE id = 2');
    expect(await writes()).toEqual(CASCADE[name]);
  });
});
