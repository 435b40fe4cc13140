/** Records what the harness asks of a database and a worker, so that a bare loop can do the same and nothing else. */
import type { Store } from '../../adapters/databases/database.js';
import { CLEAR_AUDIT } from '../../adapters/databases/sql/audit.js';
import { defineStatements } from '../../adapters/databases/sql/ddl.js';
import { fillStatements } from '../../adapters/databases/sql/dml.js';
import { SYNTAX } from '../../adapters/databases/sql/syntax.js';
import type { Request } from '../../adapters/worker/protocol.js';
import type { Target } from '../../runner/targets/target.js';
import type { Schema } from '../../scenario/storage/schema.js';

export type TapeEntry = { sql: string[] } | { request: Request };

export interface Case {
  /** Makes its tables and maps them. Cases of one mapping share this list. */
  setup: TapeEntry[];
  teardown: TapeEntry;
  /** Stores the given rows, and plays the steps. */
  body: TapeEntry[];
}

const NO_AUDIT = { install: [], triggers: (): string[] => [] };

/** The target for one lane. Each case that it plays is added to `cases`. */
export function recording(target: Target, cases: Case[]): Target {
  const syntax = SYNTAX[target.server.dialect];
  const unaudited = (statements: string[]): TapeEntry => ({
    sql: statements.filter((sql) => sql !== CLEAR_AUDIT),
  });
  let schema: Schema = { tables: [], sequences: [] };
  let setup: TapeEntry[] = [];
  let teardown: TapeEntry = { sql: [] };
  const recorded = (store: Store): Store => ({
    ...store,
    define(next) {
      schema = next;
      const names = { tables: next.tables.map(({ name }) => name), sequences: next.sequences };
      setup = [unaudited(defineStatements(syntax, NO_AUDIT, { tables: [], sequences: [] }, next))];
      teardown = unaudited(defineStatements(syntax, NO_AUDIT, names, { tables: [], sequences: [] }));
      return store.define(next);
    },
    fill(rows) {
      cases.push({ setup, teardown, body: [unaudited(fillStatements(syntax, schema.tables, rows))] });
      return store.fill(rows);
    },
  });
  return {
    ...target,
    server: { ...target.server, createStore: async () => recorded(await target.server.createStore()) },
    async startWorker(connection) {
      const worker = await target.startWorker(connection);
      return {
        ...worker,
        map(layout) {
          setup.push({ request: { command: 'map', layout } });
          return worker.map(layout);
        },
        play(steps, first) {
          cases.at(-1)?.body.push({ request: { command: 'play', first, steps } });
          return worker.play(steps, first);
        },
      };
    },
  };
}

export function tapeOf(cases: Case[]): TapeEntry[] {
  return cases.flatMap(({ setup, body }, index) => {
    const previous = cases[index - 1];
    return previous?.setup === setup ? body : [...(previous ? [previous.teardown] : []), ...setup, ...body];
  });
}
