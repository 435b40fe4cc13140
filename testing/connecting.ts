/** Has the harness, a worker or an exported test connect to a server, and do the least that needs a session. */
import type { NetworkConnection } from '../adapters/databases/clients/client.js';
import { ormChoice } from '../adapters/orms/choice.js';
import type { TestPlan } from '../adapters/repro/plan.js';
import { startWorker } from '../adapters/worker/process.js';
import { layoutOf } from '../scenario/layout-of.js';
import { queryOnce } from './databases.js';

/** Rejects with the reason if it cannot connect. */
export type Connect = (connection: NetworkConnection) => Promise<void>;

const layout = layoutOf({ entities: { Tray: {} } });
const notify = (): void => {};

export const harness: Connect = async (connection) => {
  await queryOnce(connection, 'SELECT 1');
};

/** `argument` is that of `--orm`. */
export function workerOf(argument: string): Connect {
  const { orm, release } = ormChoice(argument);
  return async (connection) => {
    const command = await orm.install({ release, dialect: connection.dialect, notify });
    const worker = await startWorker(command, connection);
    await worker.map(layout).finally(worker.stop);
  };
}

/** The test creates a table, so it needs an empty database. */
export function exportedTestOf(argument: string): Connect {
  const { orm, release } = ormChoice(argument);
  const { name, reproducer } = orm;
  if (!reproducer) throw new Error(`${name} has no exported tests`);
  return async (connection) => {
    const plan: TestPlan = {
      title: 'connects',
      orm: { name, version: release.kind === 'published' ? release.wanted : orm.version },
      settings: {},
      database: connection.dialect,
      layout,
      entities: {},
      given: [{ sql: "insert into tray (id, label) values (1, 't')", parameters: [] }],
      steps: [{ op: 'flush' }],
      checks: [{ title: 'the trays', kind: 'rows', sql: 'select label from tray', expected: [['t']] }],
    };
    const { signal } = new AbortController();
    const outcome = await reproducer.test(reproducer.write(plan), {
      plan,
      release,
      connection,
      signal,
      notify,
    });
    if (outcome.result !== 'passed') throw new Error(JSON.stringify(outcome));
  };
}
