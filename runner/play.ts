/** Plays one scenario on a worker, and reads the tables at each of the referee's checkpoints. */
import type { Store } from '../adapters/databases/database.js';
import { databaseFailureKind } from '../adapters/databases/failure-kind.js';
import { concealerFor } from '../adapters/databases/redact.js';
import type { WorkerFailure } from '../adapters/worker/protocol.js';
import type { Worker } from '../adapters/worker/worker.js';
import type { Failure, Reading, Sighting } from '../oracle/observation.js';
import type { Checkpoint, PlayedStep } from '../oracle/predict.js';
import type { Referee } from '../oracle/referee.js';
import type { Judgement } from '../oracle/verdict.js';
import { givenGraph } from '../scenario/graph.js';
import { keysOf } from '../scenario/keys.js';
import { labelledRowsOf } from '../scenario/read-rows.js';
import type { Rows } from '../scenario/rows.js';
import type { Schema } from '../scenario/schema.js';
import { entitiesOfObjects } from '../scenario/step-names.js';
import { storedRowsOf } from '../scenario/store-rows.js';
import { fewestWrites } from './cost.js';
import { workerStep } from './worker-step.js';

export interface Stage {
  store: Store;
  worker: Pick<Worker, 'play'>;
  schema: Schema;
}

/** What was seen of a scenario's own steps, apart from any verdict. */
export interface Trace {
  given: Rows;
  readings: Reading[];
  notes: string[];
  /** The fewest row writes that lead from each committed state to the next. */
  fewestWrites: number;
  /** Every step that was played and what it saw, with the harness's own last checks from `probesFrom` on. */
  log: { steps: PlayedStep[]; sightings: Sighting[]; probesFrom?: number };
}

export async function play(
  stage: Stage,
  referee: Referee,
  checkpoints: Checkpoint[],
): Promise<{ judgement: Judgement; trace: Trace }> {
  const { store, worker, schema } = stage;
  const { scenario, model, tables } = referee.file;
  const given = givenGraph(model, scenario.given);
  const names = { model, chosen: keysOf(scenario), entities: entitiesOfObjects(scenario) };
  let previous = { rows: storedRowsOf(model, given, names.chosen), writes: 0 };
  await store.fill(previous.rows);

  const conceal = concealerOf(store);
  const log: Trace['log'] = { steps: [], sightings: [] };
  const trace: Trace = { given: referee.file.rows(given), readings: [], notes: [], fewestWrites: 0, log };
  let keys = new Map([...names.chosen].filter(([name]) => given.nodes.has(name)));
  let next = 0;
  for (const checkpoint of checkpoints) {
    const own = scenario.steps.slice(next, checkpoint.step + (checkpoint.instead ? 0 : 1));
    const played = [...own, ...(checkpoint.instead ?? [])];
    const steps = played.map((step) => workerStep(step, names, keys));
    const { failure, sightings, sql, notes = [] } = await worker.play(steps, next === 0);
    const contents = await store.read();
    const labelled = labelledRowsOf(model, tables, contents.rows);
    const failedAt = failure ? next + failure.step : checkpoint.step;
    const reading: Reading = {
      step: checkpoint.kind === 'flush' ? Math.min(failedAt, checkpoint.step) : failedAt,
      failure: failure && classify(store, failure),
      rows: labelled.rows,
      versions: labelled.versions,
      writes: contents.writes.slice(previous.writes),
      sightings: sightings.map((sighting) => ({ ...sighting, step: next + sighting.step })),
      sql: sql.map(conceal),
    };
    log.steps.push(...played);
    log.sightings.push(...reading.sightings);
    if (checkpoint.kind === 'again') {
      log.probesFrom = checkpoint.step;
    } else {
      trace.readings.push(reading);
      trace.notes.push(...notes.map(conceal));
      trace.fewestWrites += fewestWrites(schema, previous.rows, contents.rows);
    }
    const judgement = referee.judge(checkpoint, reading);
    if (judgement) return { judgement, trace };
    keys = labelled.keys;
    previous = { rows: contents.rows, writes: contents.writes.length };
    next = checkpoint.step + 1;
  }
  return { judgement: { verdict: 'conforms' }, trace };
}

/** The failure that stands in for the reply of a worker that gave none. */
export const HANG = 'Hang';

const concealers = new WeakMap<Store, (text: string) => string>();

/** An ORM may log how it connects, or say so in an error. */
function concealerOf(store: Store): (text: string) => string {
  const conceal = concealers.get(store) ?? concealerFor(store.connection);
  concealers.set(store, conceal);
  return conceal;
}

function classify(store: Store, failure: WorkerFailure): Failure {
  const { connection } = store;
  // Each run names its database anew, and results must not depend on that.
  const text =
    'database' in connection ? failure.message.replaceAll(connection.database, 'db') : failure.message;
  const message = concealerOf(store)(`${failure.type}: ${text}`);
  if (failure.type === HANG) return { kind: 'hang', message: text };
  if (failure.origin !== 'database')
    return { kind: failure.origin === 'orm' ? 'rejected' : 'crash', message };
  const kind = databaseFailureKind(connection.dialect, failure);
  if (kind === 'server') throw new Error(`the database server failed: ${message}`);
  return { kind, message };
}
