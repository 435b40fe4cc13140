/** The environment of a test. It carries the password, which arguments would show to every user. */

import { WORKER_ZONE } from '../../../scenario/types/zone.js';
import { type ServerConnection, sslModeOf } from '../../worker/node/connection.js';
import { urlOf } from '../run.js';

/** These could point the test at another database, or change how the ORM or the runner behaves. */
const FOREIGN = /^(DATABASE_URL$|MIKRO_ORM_|TYPEORM_|PG|VITEST|MOCHA_|TSX_)/;

export function environmentOf(scratch: string, server: ServerConnection | undefined): NodeJS.ProcessEnv {
  return {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !FOREIGN.test(name))),
    NO_COLOR: '1',
    // A recorded run may put the test in a thread, where it cannot change the zone itself.
    TZ: WORKER_ZONE.name,
    // The runners leave caches there.
    TMPDIR: scratch,
    TEMP: scratch,
    ...(server && { DATABASE_URL: databaseUrl(server) }),
  };
}

function databaseUrl(server: ServerConnection): string {
  const { dialect, caFile } = server;
  const query = new URLSearchParams({
    sslmode: sslModeOf(server),
    ...(caFile !== undefined && { sslrootcert: caFile }),
    ...(dialect !== 'postgres' && server.allowPublicKeyRetrieval && { allowPublicKeyRetrieval: 'true' }),
  });
  return urlOf(dialect === 'postgres' ? 'postgresql' : 'mysql', server, `${query}`);
}
