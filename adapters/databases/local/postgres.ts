import { dirname, join } from 'node:path';
import type { DatabaseServer } from '../database.js';
import { LOOPBACK, reachableProgram, startLocalServer } from './local-server.js';
import { postgresBinaries } from './postgres-binaries.js';
import type { Command } from './scratch.js';

const USER = 'flushcheck';

const SETTINGS = [
  `listen_addresses=${LOOPBACK}`,
  'unix_socket_directories=',
  'fsync=off',
  // A Node ORM connects anew for each mapping, and the audit triggers would load this each time.
  'shared_preload_libraries=plpgsql',
  'jit=off',
  'synchronous_commit=off',
  'full_page_writes=off',
  'wal_level=minimal',
  'max_wal_senders=0',
  'max_wal_size=128MB',
  'max_connections=300',
  'shared_buffers=32MB',
  // Leaves out ERROR: failed statements are an everyday outcome here.
  'log_min_messages=log',
];

/** Keeps these segments inside the folder, which is removed however the server ends. Windows has no such type. */
const SEGMENTS_IN_FILES = 'dynamic_shared_memory_type=mmap';

export async function startPostgres(
  password: string,
  notify: (message: string) => void,
): Promise<DatabaseServer> {
  const binaries = await postgresBinaries(notify);
  return startLocalServer({
    login: { dialect: 'postgres', user: USER, password, database: 'postgres' },
    systemUser: 'postgres',
    secret: password,
    // Immediate shutdown. SIGKILL would leak the server's shared memory.
    stopWith: 'SIGQUIT',
    async commands(site) {
      const bin =
        binaries.origin === 'host'
          ? binaries.bin
          : dirname(await reachableProgram(join(binaries.bin, 'postgres'), site));
      const options = ['--auth=scram-sha-256', '--encoding=UTF8', '--locale=C', '--no-sync'];
      return {
        initialise: {
          file: join(bin, 'initdb'),
          args: ['-D', site.home, `--username=${USER}`, `--pwfile=${site.secretFile}`, ...options],
        },
        serve: (port) => serveCommand(bin, site.home, port),
      };
    },
  });
}

function serveCommand(
  bin: string,
  home: string,
  port: number,
): Pick<Command, 'file' | 'args' | 'stopCommand'> {
  const options = ['-p', String(port), ...SETTINGS.flatMap((setting) => ['-c', setting])];
  if (process.platform !== 'win32') {
    return { file: join(bin, 'postgres'), args: ['-D', home, ...options, '-c', SEGMENTS_IN_FILES] };
  }
  // The server refuses to run with an administrator's rights, which pg_ctl gives up. It then ends, but the server
  // keeps its pipes open.
  const file = join(bin, 'pg_ctl');
  return {
    file,
    args: ['start', '--no-wait', '-D', home, '-o', options.join(' ')],
    stopCommand: { file, args: ['stop', '-D', home, '--mode=immediate', '--timeout=10'] },
  };
}
