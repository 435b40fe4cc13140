/** What the settings of the Node ORMs and SQLAlchemy do. jpa/settings.test.ts has those of the JPA providers. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { flushcheck, scratch } from '../../testing/cli.js';
import { RELEASES } from '../../testing/node-workers.js';
import { sketch } from '../../testing/notation.js';
import { hints, lanesOn, statements } from '../../testing/settings.js';
import { findPython } from './sqlalchemy/python.js';

const trays = { entities: { Tray: { fields: { name: {} } } }, given: 'a: Tray; b: Tray' };

describe('on SQLite', () => {
  const open = lanesOn('sqlite');

  test('useBatchUpdates=false makes MikroORM update each row by itself', async () => {
    const scenario = sketch({ ...trays, steps: 'load a; load b; set a.name A; set b.name B; flush' });
    const updates = async (label: string) =>
      statements(await (await open(label)).lane.trial(scenario), 'update');
    expect(await updates('mikro-orm')).toHaveLength(1);
    expect(await updates('mikro-orm,useBatchUpdates=false')).toHaveLength(2);
  });

  const SETTINGS = {
    'mikro-orm': {
      real: 'loadStrategy=joined,timezone=Z,forceUndefined=false,discovery.checkDuplicateTableNames=true',
      hint: ['useBatchUpdate', 'useBatchUpdates'],
    },
    typeorm: {
      real: 'relationLoadStrategy=query,timeout=1000,maxQueryExecutionTime=1000',
      hint: ['relationloadStrategy', 'relationLoadStrategy'],
    },
  };

  test.for(RELEASES)(
    '%s %s warns only of a mistyped setting, and does not list it',
    async ([orm, version]) => {
      const { real, hint } = SETTINGS[orm];
      const { lane, warnings } = await open(`${orm}@${version},${real},${hint[0]}=false`);
      expect(hints(warnings)).toEqual([hint]);
      const listed = Object.entries(lane.orm.settings).map(([name, value]) => `${name}=${value}`);
      expect(listed.slice(1)).toEqual(real.split(','));
    },
  );

  test('a run warns once, however many workers it has', async () => {
    const folder = scratch();
    const orm = 'mikro-orm,pol.max=2';
    const { stderr, exitCode } = await flushcheck([
      'run',
      '--orm',
      orm,
      '--jobs',
      '2',
      '--cases',
      '1',
      '--seed',
      '1',
      '--out',
      folder,
    ]);
    expect(exitCode).toBe(0);
    expect(hints(stderr.match(/^Warning: .*/gm) ?? [])).toEqual([['pol.max', 'pool.max']]);
    const [target] = JSON.parse(readFileSync(join(folder, 'results.json'), 'utf8')).targets;
    expect(target.orm.settings).toEqual({ flushMode: 'commit' });
  });

  test('a setting that the worker would override is refused', async () => {
    await expect(open('mikro-orm,discovery.warnWhenNoEntities=true')).rejects.toThrow('is refused');
  });
});

describe('on PostgreSQL', () => {
  const open = lanesOn('postgres');

  test("pool.max reaches MikroORM's pool", async () => {
    await open('mikro-orm@6.4.16,pool.min=3');
    await expect(open('mikro-orm@6.4.16,pool.min=3,pool.max=2')).rejects.toThrow(/max is smaller than/);
  });
});

describe('SQLAlchemy', () => {
  const open = lanesOn('sqlite', () =>
    findPython().then(
      () => undefined,
      (error: Error) => error.message,
    ),
  );

  test('expire_on_commit=false spares the read after a commit', async () => {
    const scenario = sketch({ ...trays, steps: 'load a; flush; set a.name A; flush' });
    const reads = async (label: string) => {
      const { trace } = await (await open(label)).lane.trial(scenario);
      return trace?.snapshots[1]?.sql.filter((sql) => sql.startsWith('SELECT'));
    };
    expect(await reads('sqlalchemy')).toHaveLength(1);
    expect(await reads('sqlalchemy,expire_on_commit=false')).toEqual([]);
  });
});
