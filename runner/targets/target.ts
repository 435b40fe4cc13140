/** One ORM on one database, ready to play scenarios. */
import type { DatabaseServer } from '../../adapters/databases/database.js';
import type { OrmChoice } from '../../adapters/orms/choice.js';
import { startWorker } from '../../adapters/worker/process.js';
import type { Connection } from '../../adapters/worker/protocol.js';
import type { Worker } from '../../adapters/worker/worker.js';
import type { ProfileDeclaration } from '../../oracle/profile/profile.js';

export interface Target {
  server: DatabaseServer;
  /** Absent where the worker declares it. */
  profile?: ProfileDeclaration;
  startWorker(connection: Connection): Promise<Worker>;
}

export async function prepareTarget(
  { orm, release, settings }: OrmChoice,
  server: DatabaseServer,
  notify: (message: string) => void,
  signal?: AbortSignal,
): Promise<Target> {
  const command = await orm.install({ release, dialect: server.dialect, notify });
  return {
    server,
    profile: orm.profile,
    startWorker: (connection) => startWorker(command, connection, { settings, signal }),
  };
}
