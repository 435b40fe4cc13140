import type { Connection, Started } from './protocol.js';

/** A worker that predates these fields would ignore them, and trust other certificates than the user chose. */
const OPTIONS = { caFile: 'sslrootcert', skipHostCheck: 'sslmode=verify-ca' };

/** Why this worker may not use this connection, if so. Only an outside worker sends a profile. */
export function connectionRefusal(connection: Connection, started: Started): string | undefined {
  if (!started.profile) return undefined;
  const { connectionFields = [] } = started;
  const ignored = Object.entries(OPTIONS).find(
    ([field]) => field in connection && !connectionFields.includes(field),
  );
  if (!ignored) return undefined;
  const [field, option] = ignored;
  return `The worker cannot honour ${option}: its reply to "start" does not list "${field}" in "connectionFields".`;
}
