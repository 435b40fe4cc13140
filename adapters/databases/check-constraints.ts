/** Proves that a server enforces the harness's DDL. If it did not, an ORM would be blamed for the rows. */

import { isDeepStrictEqual } from 'node:util';
import type { Client } from './clients/client.js';
import { withClient } from './clients/open-client.js';
import { CONSTRAINT_TRIALS, type ConstraintTrial, type TrialWrite } from './constraint-trials.js';
import type { DatabaseServer, Store } from './database.js';
import { insertStatement } from './sql/dml.js';
import { SYNTAX, type Syntax } from './sql/syntax.js';

/** One sentence for each kind of constraint that does not hold. Rejects if the server cannot be used at all. */
export async function checkConstraints(server: DatabaseServer): Promise<string[]> {
  const trials = CONSTRAINT_TRIALS.filter(({ needs }) => !needs || !server.cannot[needs]);
  const store = await server.createStore();
  try {
    await store.define({ tables: trials.flatMap(({ tables }) => tables), sequences: [] });
    // The store's own connection may have foreign keys switched off. This one is like a worker's.
    return await withClient(store.connection, async (client) => {
      const faults: string[] = [];
      for (const trial of trials) {
        const fault = await faultIn(trial, store, client);
        if (fault) faults.push(`${trial.kind} does not hold: ${fault}.`);
      }
      return faults;
    });
  } finally {
    await store.close();
  }
}

async function faultIn(trial: ConstraintTrial, store: Store, client: Client): Promise<string | undefined> {
  const syntax = SYNTAX[store.connection.dialect];
  const isAccepted = async (writes: TrialWrite[]): Promise<boolean> => {
    await store.fill(trial.given);
    const statements = writes.map((write) => statementOf(syntax, write));
    return client.script(['BEGIN', ...statements, 'COMMIT']).then(
      () => true,
      // A lost server is an error, and no proof of a constraint.
      () => store.probe().then(() => false),
    );
  };
  for (const [what, writes] of Object.entries(trial.illegal)) {
    if (await isAccepted(writes)) return `the server accepted ${what}`;
  }
  // Legal writes of the same form show that the refusals were the constraint's doing.
  const { what, writes, leaves = {} } = trial.legal;
  if (!(await isAccepted(writes))) return `the server refused ${what}`;
  const { rows } = await store.read();
  const isRight = Object.entries(leaves).every(([table, left]) => isDeepStrictEqual(rows[table], left));
  return isRight ? undefined : `${what} left the wrong rows`;
}

function statementOf(syntax: Syntax, write: TrialWrite): string {
  if (write.op === 'insert') return insertStatement(syntax, write.table, [write.row]);
  return `DELETE FROM ${syntax.quote(write.table.name)} WHERE ${syntax.quote('id')} = ${write.id}`;
}
