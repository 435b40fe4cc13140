/** H2 speaks only JDBC, so the ORMs of other languages leave it out. */
import { InputError } from '../../input/input-error.js';
import type { Dialect } from '../worker/protocol.js';

export type PortableDialect = Exclude<Dialect, 'h2'>;

/** For an ORM's `cannotUse`. */
export const WITHOUT_JDBC = { h2: 'H2 can be reached only from Java' };

export function portable(dialect: Dialect): PortableDialect {
  if (dialect === 'h2') throw new InputError(WITHOUT_JDBC.h2);
  return dialect;
}
