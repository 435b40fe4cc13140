/** Sends a scenario's steps to a worker, reads the tables, and keeps what it saw. It judges nothing. */

import type { Store } from '../../adapters/databases/database.js';
import { databaseFailureKind } from '../../adapters/databases/failure-kind.js';
import { concealerFor } from '../../adapters/databases/redact.js';
import type { Played, WorkerFailure } from '../../adapters/worker/protocol.js';
import type { Worker } from '../../adapters/worker/worker.js';
import type { CaseFile } from '../../oracle/judge/case-file.js';
import type { Failure, Observation, Snapshot } from '../../oracle/observation.js';
import type { PlayedStep } from '../../oracle/predict.js';
import { encodingsOf } from '../../oracle/profile/profile.js';
import type { Entity } from '../../scenario/ends.js';
import { givenGraph } from '../../scenario/graph.js';
import { KEY } from '../../scenario/layout.js';
import type { Encodings } from '../../scenario/storage/encoding.js';
import type { KeyValues } from '../../scenario/storage/keys.js';
import { labelledRowsOf } from '../../scenario/storage/read-rows.js';
import type { Rows } from '../../scenario/storage/rows.js';
import type { Schema, StoredRows } from '../../scenario/storage/schema.js';
import { storedRowsOf } from '../../scenario/storage/store-rows.js';
import { stampWord } from '../../scenario/supplied.js';
import { canonical } from '../../scenario/types/canonical.js';
import { withoutClock } from './clock.js';
import { fewestWrites } from './cost.js';
import { steadyStack } from './stack.js';
import { type Names, namesOf, workerStep } from './worker-step.js';

export interface Stage {
  store: Store;
  worker: Pick<Worker, 'play'>;
  schema: Schema;
}

/** What was seen of a scenario's own steps, apart from any verdict. */
export interface Trace {
  given: Rows;
  snapshots: Snapshot[];
  /** The first of the harness's own snapshots, which after a final commit is that of a second flush. */
  afterwards?: Snapshot;
  notes: string[];
  /** The fewest row writes that lead from each committed state to the next. */
  fewestWrites: number;
  /** Every step that was played and what it saw, with the harness's own last checks from `probesFrom` on. */
  log: { steps: PlayedStep[]; observations: Observation[]; written?: Played['written']; probesFrom?: number };
}

/** The failure that stands in for the reply of a worker that gave none. */
export const HANG = 'Hang';

export class Recorder {
  readonly trace: Trace;
  /** The snapshots from `probesFrom` on. */
  readonly probes: Snapshot[] = [];
  /** The keys of the committed rows. */
  keys: Map<string, KeyValues>;
  private readonly names: Names;
  private readonly encodings: Encodings;
  private previous: { rows: StoredRows; writes: number };
  /** What the worker has reported since the last snapshot. */
  private pending: Pick<Snapshot, 'observations' | 'sql' | 'failure'> & { failedAt?: number } = {
    observations: [],
    sql: [],
  };

  constructor(
    private readonly stage: Stage,
    private readonly file: CaseFile,
  ) {
    const { scenario, model } = file;
    const given = givenGraph(model, scenario.given);
    this.encodings = encodingsOf(file.profile);
    this.names = namesOf(scenario, stage.store.connection.dialect);
    this.keys = new Map([...this.names.chosen].filter(([name]) => given.nodes.has(name)));
    this.previous = { rows: storedRowsOf(model, given, this.names.chosen, this.encodings), writes: 0 };
    this.trace = {
      given: file.rows(given),
      snapshots: [],
      notes: [],
      fewestWrites: 0,
      log: { steps: [], observations: [] },
    };
  }

  storeGiven(): Promise<void> {
    return this.stage.store.fill(this.previous.rows);
  }

  /** From here on, the steps are the harness's own. */
  startProbes(): void {
    this.trace.log.probesFrom = this.trace.log.steps.length;
  }

  /** Returns whether the steps succeeded. */
  async send(steps: PlayedStep[]): Promise<boolean> {
    const { store, worker } = this.stage;
    const { log, notes } = this.trace;
    const first = log.steps.length;
    // An ORM may log how it connects, or say so in an error.
    const conceal = concealerFor(store.connection);
    const reply = await worker.play(
      steps.map((step) => workerStep(step, this.names, this.keys)),
      first === 0,
    );
    const observations = reply.sightings.map((observation) => ({
      ...observation,
      step: first + observation.step,
      members: this.membersOf(observation),
    }));
    if (reply.failure) {
      const stack = steadyStack(reply.failure).map(conceal);
      this.pending.failure = { ...classify(store, reply.failure), ...(stack.length > 0 && { stack }) };
      this.pending.failedAt = first + reply.failure.step;
    }
    log.steps.push(...steps);
    log.observations.push(...observations);
    if (reply.written)
      log.written = [
        ...(log.written ?? []),
        ...reply.written.map((one) => ({ ...one, step: first + one.step })),
      ];
    if (log.probesFrom === undefined) notes.push(...(reply.notes ?? []).map(conceal));
    this.pending.observations.push(...observations);
    this.pending.sql.push(...reply.sql.map((line) => withoutClock(conceal(line))));
    return !reply.failure;
  }

  /** `stepOf` says which step the snapshot belongs to, given the one that failed, if any. */
  async read(stepOf: (failedAt: number | undefined) => number): Promise<Snapshot> {
    const { trace, previous } = this;
    const contents = await this.stage.store.read();
    const { rows, versions, keys } = labelledRowsOf(
      this.file.model,
      this.file.tables,
      contents.rows,
      this.encodings,
    );
    const { failedAt, failure, observations, sql } = this.pending;
    const writes = contents.writes.slice(previous.writes);
    for (const observation of observations)
      if (observation.property === KEY) this.nameKeys(observation, keys);
    const snapshot: Snapshot = { step: stepOf(failedAt), failure, rows, versions, writes, observations, sql };
    if (trace.log.probesFrom === undefined) {
      trace.snapshots.push(snapshot);
      trace.fewestWrites += fewestWrites(this.stage.schema, previous.rows, contents.rows);
    } else {
      this.probes.push(snapshot);
      trace.afterwards ??= snapshot;
    }
    this.keys = keys;
    this.previous = { rows: contents.rows, writes: contents.writes.length };
    this.pending = { observations: [], sql: [] };
    return snapshot;
  }

  /** A worker need not write a typed value in its one form. */
  private membersOf({ object, property, members }: Omit<Observation, 'step'>): string[] {
    const field = this.entityOf(object)?.fields.find(({ name }) => name === property);
    const texts = field ? members.map((text) => canonical(field, text) ?? text) : members;
    return field?.stamp ? texts.map(stampWord) : texts;
  }

  /** A key that an insert has handed back is shown as the label of the row that has it. */
  private nameKeys(observation: Observation, keys: Map<string, KeyValues>): void {
    const fellows = [...keys].filter(([name]) => this.entityOf(name) === this.entityOf(observation.object));
    observation.members = observation.members.map(
      (key) => fellows.find(([, own]) => own.join() === key)?.[0] ?? '#',
    );
  }

  private entityOf(object: string): Entity | undefined {
    return this.names.model.entities.get(this.names.entities.get(object) ?? '');
  }
}

function classify(store: Store, failure: WorkerFailure): Failure {
  const { connection } = store;
  // Each run names its database anew, and results must not depend on that.
  const text =
    'database' in connection ? failure.message.replaceAll(connection.database, 'db') : failure.message;
  const message = concealerFor(connection)(`${failure.type}: ${text}`);
  if (failure.type === HANG) return { kind: 'hang', message: text };
  if (failure.origin !== 'database')
    return { kind: failure.origin === 'orm' ? 'rejected' : 'crash', message };
  const kind = databaseFailureKind(connection.dialect, failure);
  if (kind === 'server') throw new Error(`the database server failed: ${message}`);
  return { kind, message };
}
