import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { TargetError } from '../target-error.js';
import { causeOf } from './cause.js';
import { firstCell } from './clients/open-client.js';
import type { DatabaseServer } from './database.js';
import { makeScratch } from './local/scratch.js';
import { serverOf } from './server.js';

export async function startSqlite(): Promise<DatabaseServer> {
  const memory = { dialect: 'sqlite', file: ':memory:' } as const;
  const version = await firstCell(memory, 'SELECT sqlite_version()').catch((error: unknown) => {
    throw new TargetError(`the libsql package does not work on this machine: ${causeOf(error)}`);
  });
  const scratch = await makeScratch('sqlite');
  const fileOf = (name: string): string => join(scratch.folder, `${name}.sqlite`);
  return serverOf(
    { dialect: 'sqlite', name: 'sqlite', version },
    {
      connectionTo: (name) => ({ dialect: 'sqlite', file: fileOf(name) }),
      // The only journal mode that is kept in the file, and so holds for the worker's library too.
      create: (name) => firstCell({ ...memory, file: fileOf(name) }, 'PRAGMA journal_mode = WAL'),
      drop: (name) => Promise.all(['', '-wal', '-shm'].map((end) => rm(fileOf(name) + end, { force: true }))),
      release: scratch.remove,
    },
  );
}
