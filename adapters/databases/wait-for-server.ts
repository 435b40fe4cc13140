import { setTimeout as sleep } from 'node:timers/promises';
import { TargetError } from '../target-error.js';
import { causeOf, placeOf } from './cause.js';
import type { NetworkConnection } from './clients/client.js';
import { openClient } from './clients/open-client.js';

const START_TIMEOUT_MS = 90_000;
const POLL_MS = 25;

/** A socket's errors, mysql2's for a lost connection, and the servers' own for "starting up" and "shutting down". */
const NOT_READY_CODE = /^(E[A-Z]+|PROTOCOL_\w+|57P0[13]|ER_SERVER_SHUTDOWN)$/;
/** pg gives these no code. */
const NOT_READY_MESSAGE = /^(connection terminated|timeout expired|query read timeout)/i;

/**
 * Whether the server came to accept this login before the time ran out or `hasEnded` said so. Throws a
 * `TargetError` if it refuses the login, but not before `hasPort` says so: until then a stranger may be answering.
 */
export async function waitForServer(
  admin: NetworkConnection,
  hasEnded: () => boolean,
  hasPort: () => boolean = () => true,
): Promise<boolean> {
  const deadline = performance.now() + START_TIMEOUT_MS;
  while (!hasEnded() && performance.now() < deadline) {
    const isOurs = hasPort();
    try {
      await (await openClient(admin)).close();
      return true;
    } catch (error) {
      if (isOurs && !isNotReady(error as NodeJS.ErrnoException)) {
        throw new TargetError(`${placeOf(admin)} started, but refused the login: ${causeOf(error, admin)}`);
      }
      await sleep(POLL_MS);
    }
  }
  return false;
}

function isNotReady({ code = '', message }: NodeJS.ErrnoException): boolean {
  return NOT_READY_CODE.test(code) || NOT_READY_MESSAGE.test(message);
}
