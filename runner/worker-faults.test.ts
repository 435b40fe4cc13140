import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import type { DatabaseServer } from '../adapters/databases/database.js';
import { ormChoice } from '../adapters/orms/choice.js';
import { startWorker } from '../adapters/worker/process.js';
import type { Connection } from '../adapters/worker/protocol.js';
import { start } from '../testing/databases.js';
import { processes, sabotage } from '../testing/sabotage.js';
import { Lane } from './targets/lane.js';
import { SMOKE } from './targets/smoke.js';

const [{ scenario }] = SMOKE;
const error = (message) => ({ verdict: 'error', message: expect.stringContaining(message) });

describe('a real worker', () => {
  const folder = mkdtempSync(join(tmpdir(), 'flushcheck-test-'));
  const saboteur = sabotage(folder, { fault: 'none' });
  let server: DatabaseServer;
  let lane: Lane;
  let connection: Connection;

  beforeAll(async () => {
    const { orm, release } = ormChoice('typeorm');
    server = await start('sqlite');
    const command = await orm.install({ release, dialect: 'sqlite', notify() {} });
    const env = { ...command.env, ...saboteur.env };
    lane = await Lane.open({
      server,
      profile: orm.profile,
      startWorker(given) {
        connection = given;
        return startWorker({ ...command, env }, connection, { timeoutMs: 4000 });
      },
    });
  });
  afterAll(async () => {
    await lane?.close();
    await server?.stop();
    rmSync(folder, { recursive: true });
  });

  it.each([
    ['is killed', { fault: 'kill' }, error('was ended by SIGKILL')],
    ['prints rubbish', { fault: 'rubbish' }, error('other than JSON on stdout: Deprecated')],
    ['prints one endless line', { fault: 'flood' }, error('characters without a reply')],
    ['hangs once', { fault: 'hang', until: 1 }, { verdict: 'conforms' }],
    ['hangs every time', { fault: 'hang' }, { verdict: 'violation', rule: 'no-crash', symptom: 'hang' }],
  ])('that %s is replaced', async (_, plan, judgement) => {
    const earlier = saboteur.struck().length;
    saboteur.set(plan);
    expect(await lane.check(scenario)).toMatchObject(judgement);
    const struck = saboteur.struck().slice(earlier);
    expect(struck).not.toEqual([]);
    expect((await processes()).filter(({ pid }) => struck.includes(pid))).toEqual([]);
    saboteur.set({ fault: 'none' });
    expect(await lane.check(scenario)).toEqual({ verdict: 'conforms' });
  });

  it("that overflows its stack inside the ORM has met the ORM's fault, and goes on", async () => {
    saboteur.set({ fault: 'overflow' });
    expect(await lane.check(scenario)).toMatchObject({
      verdict: 'violation',
      symptom: 'crash',
      failure: { message: expect.stringContaining('Maximum call stack') },
    });
    saboteur.set({ fault: 'none' });
    expect(await lane.check(scenario)).toEqual({ verdict: 'conforms' });
  });

  it('is not blamed for the missing tables of a SQLite file that was deleted', async () => {
    for (const end of ['', '-wal', '-shm']) rmSync(connection.file + end, { force: true });
    expect(await lane.afresh().check(scenario)).toMatchObject({ verdict: 'error' });
    expect(lane.outage).toContain('the file is gone');
  });
});
