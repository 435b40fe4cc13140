import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { SMOKE } from '../runner/targets/smoke.js';
import { flushcheck, scratch } from '../testing/cli.js';
import { missingServer } from '../testing/databases.js';
import { skipFor } from '../testing/requires.js';

const smoke = (name) => SMOKE.find(({ file }) => file === name).scenario;

function saved(scenarios) {
  const folder = scratch();
  for (const [name, scenario] of Object.entries(scenarios))
    writeFileSync(join(folder, name), JSON.stringify(scenario));
  return folder;
}

describe('replay', () => {
  it('shows the rows, the SQL and the error where there is no finding', async () => {
    const stored = smoke('load and update');
    const open = [
      { op: 'load', object: 'tray', with: ['cups'] },
      { op: 'remove', object: 'cup' },
      { op: 'flush' },
    ];
    const folder = saved({
      'stored.json': stored,
      'refused.json': smoke('enforce a unique key'),
      'open.json': { ...stored, steps: open },
    });
    const files = ['stored.json', 'refused.json', 'open.json'];
    const { exitCode, stdout } = await flushcheck(['replay', ...files, '--orm', 'mikro-orm'], folder);
    const [first, second, third] = stdout.trim().split('\n\n');
    expect(exitCode).toBe(0);
    expect(first).toMatch(/^conforms stored\.json.*Rows .*cup +code="it's.*SQL +update `cup`/s);
    expect(second).toMatch(/^conforms refused\.json.*Failure +step 3: .*UNIQUE.*cup spare +code="b"/s);
    expect(third).toMatch(/^unspecified open\.json.*Rows .*SQL .*Answer +removed-target/s);
    await flushcheck(['report', 'flushcheck-out/replay', '--out', 'again'], folder);
    const [junit, again] = ['flushcheck-out/replay', 'again'].map((out) =>
      readFileSync(join(folder, out, 'junit.xml'), 'utf8'),
    );
    expect(junit).toMatch(/name="stored\.json" time="(?!0\.000)\d+\.\d{3}"/);
    expect(again).toBe(junit);
  });
});

describe('doctor', () => {
  it('shows a failed check, and saves a scenario that replays it', async () => {
    const folder = scratch();
    // Without foreign keys in the worker's connection, a referenced row can be deleted.
    const preload = join(folder, 'no-keys.cjs');
    writeFileSync(
      preload,
      `const Module = require('node:module');
       const load = Module._load;
       Module._load = function (name, ...rest) {
         const loaded = load.call(this, name, ...rest);
         if (name === 'better-sqlite3' && !loaded.isPatched) {
           const { prepare } = loaded.prototype;
           loaded.isPatched = true;
           loaded.prototype.prepare = function (sql) {
             if (/^BEGIN/i.test(sql)) this.pragma('foreign_keys = OFF');
             return prepare.call(this, sql);
           };
         }
         return loaded;
       };`,
    );
    const env = { NODE_OPTIONS: `--require ${preload}` };
    const target = ['--orm', 'typeorm', '--db', 'sqlite'];
    const { exitCode, stdout } = await flushcheck(['doctor', ...target], folder, env);
    const file = join('flushcheck-out', 'doctor', 'enforce-a-foreign-key.json');
    expect(exitCode).toBe(3);
    expect(stdout).toMatch(/^holds +every kind of constraint on sqlite/m);
    expect(stdout).toMatch(/FAILED +typeorm.*Steps +1 load tray.*2 remove tray.*Replay /s);
    expect(stdout).toContain(`replay ${file}`);
    expect((await flushcheck(['replay', file, ...target], folder, env)).exitCode).toBe(1);
  });
});

describe('without --db', () => {
  it('gives each ORM an embedded database that it can use', async (context) => {
    const missing = await missingServer('h2');
    if (missing) skipFor(context, missing);
    const folder = saved({ 'insert.json': smoke('insert with a cascade') });
    const orms = ['eclipselink', 'typeorm', 'hibernate@5.6.15.Final', 'openjpa'].flatMap((orm) => [
      '--orm',
      orm,
    ]);
    const { stdout } = await flushcheck(['replay', 'insert.json', ...orms, '--json'], folder);
    expect(
      JSON.parse(stdout).targets.map(({ orm, database, verdicts }) => [
        orm.name,
        database.name,
        verdicts.conforms,
      ]),
    ).toEqual([
      ['typeorm', 'sqlite', 1],
      ['eclipselink', 'h2', 1],
      ['hibernate', 'h2', 1],
      ['openjpa', 'h2', 1],
    ]);
  });
});
