/** Tells what the ORM threw from the worker's own faults, and says who raised it. */
import type { WorkerFailure, WorkerStep } from '../protocol.js';

/** What `pg`, `mysql2`, `better-sqlite3` and `node:sqlite` put on their errors. */
interface DriverError extends Error {
  code?: unknown;
  errno?: unknown;
  errcode?: unknown;
  severity?: unknown;
  sqlState?: unknown;
  fatal?: unknown;
  syscall?: unknown;
  driverError?: unknown;
}

export class OrmFailure extends Error {
  constructor(readonly failure: Omit<WorkerFailure, 'step'>) {
    super(failure.message);
  }
}

/**
 * Runs a call into the ORM. Only what is thrown in here is reported as the ORM's failure, so `call` holds
 * nothing of the worker's that could throw.
 */
export async function inOrm<Result>(call: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await call();
  } catch (thrown) {
    const error: DriverError = thrown instanceof Error ? thrown : new Error(String(thrown));
    const wrapped = error.driverError ?? error.cause;
    const root = wrapped instanceof Error ? wrapped : error;
    if (isOutage(root)) throw new Error(`The database is not available: ${root.message}`, { cause: error });
    const stack = framesOf(root instanceof TypeError ? root : error);
    throw new OrmFailure({ ...classify(error, root), ...(stack.length > 0 && { stack }) });
  }
}

export function lacking({ op }: WorkerStep): never {
  throw new Error(`The ORM has nothing for this step "${op}", as its profile says`);
}

const FRAME = /^ +at (?:async )?(?:(.+?) \()?.*[\\/]node_modules[\\/](?!flushcheck[\\/])(.+:\d+):\d+\)?$/gm;

function framesOf({ stack = '' }: Error): string[] {
  return [...stack.matchAll(FRAME)].map(
    ([, name = 'anonymous', place = '']) => `${name} (${place.replaceAll('\\', '/')})`,
  );
}

const RUNTIME_ERRORS = [TypeError, RangeError, ReferenceError, SyntaxError];

function classify(error: Error, root: DriverError): OrmFailure['failure'] {
  const { name: type, message } = error;
  if (root.severity !== undefined) return { origin: 'database', type, message, code: String(root.code) };
  if (root.sqlState !== undefined) return { origin: 'database', type, message, code: String(root.errno) };
  if (/^(ERR_)?SQLITE_/.test(String(root.code))) return { origin: 'database', type, message };
  if (RUNTIME_ERRORS.some((kind) => root instanceof kind))
    return { origin: 'runtime', type: root.name, message };
  return { origin: 'orm', type, message };
}

/** Connection exception, insufficient resources, shutdown and system error. */
const POSTGRES_OUTAGE = /^(08(?!P01)|53|57P|58)/;
/** `pg` gives these no code. */
const POSTGRES_DISCONNECT = /^(Connection terminated|Client has encountered a connection error)/;
/** Disk full, too many connections, shutdown, table full and connection killed. */
const MYSQL_OUTAGE = [1021, 1040, 1053, 1114, 1927];
const SQLITE_OUTAGE = /^SQLITE_(BUSY|IOERR|CORRUPT|FULL|CANTOPEN)/;
/** The same five, as the primary result codes that `node:sqlite` reports. */
const SQLITE_OUTAGE_CODES = [5, 10, 11, 13, 14];

/** Whether the server or the way to it failed, which says nothing about the ORM. */
function isOutage(error: DriverError): boolean {
  if (error.syscall !== undefined || error.fatal === true || error instanceof AggregateError) return true;
  if (error.severity !== undefined)
    return error.severity === 'FATAL' || POSTGRES_OUTAGE.test(String(error.code));
  if (error.sqlState !== undefined) return MYSQL_OUTAGE.includes(Number(error.errno));
  if (typeof error.errcode === 'number') return SQLITE_OUTAGE_CODES.includes(error.errcode & 0xff);
  return SQLITE_OUTAGE.test(String(error.code)) || POSTGRES_DISCONNECT.test(error.message);
}
