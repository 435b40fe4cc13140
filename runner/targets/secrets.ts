/** Takes passwords out of results. */
import type { DatabaseSource } from '../../adapters/databases/database.js';
import { redact } from '../../adapters/databases/redact.js';

/** The keys under which results hold what a driver or an ORM has said. */
const QUOTING = ['failure', 'message', 'messages'];

/** The user's own data, whose keys mean nothing here. */
const DATA = ['scenario', 'expected', 'actual', 'rows', 'values', 'files', 'listing', 'settings'];

/** Other text is left alone, since a short password could be a word of an id. */
export function withoutSecrets<Result>(result: Result, databases: DatabaseSource[]): Result {
  const secrets = databases.flatMap((database) => database.secrets);
  const clean = (value: unknown, isQuoted: boolean): unknown => {
    if (typeof value === 'string') return isQuoted ? redact(value, secrets) : value;
    if (Array.isArray(value)) return value.map((item) => clean(item, isQuoted));
    if (typeof value !== 'object' || value === null) return value;
    const quotesDetail = 'status' in value || ('verdict' in value && value.verdict === 'error');
    const entries = Object.entries(value).map(([key, inner]) => [
      key,
      DATA.includes(key) ? inner : clean(inner, QUOTING.includes(key) || (key === 'detail' && quotesDetail)),
    ]);
    return Object.fromEntries(entries);
  };
  return clean(result, false) as Result;
}
