/** Plays short scenarios on the Node workers, each with a mapping of its own. */

import { afterAll, beforeEach, describe } from 'vitest';
import { parse } from 'yaml';
import type { DatabaseServer, Store } from '../adapters/databases/database.js';
import * as mikroOrm from '../adapters/orms/mikro-orm/install.js';
import { ormNamed } from '../adapters/orms/registry.js';
import * as typeOrm from '../adapters/orms/typeorm/install.js';
import { startWorker } from '../adapters/worker/process.js';
import type { Played } from '../adapters/worker/protocol.js';
import type { Worker } from '../adapters/worker/worker.js';
import { workerStep } from '../runner/play/worker-step.js';
import type { Scenario, Step } from '../scenario/format.js';
import { givenGraph } from '../scenario/graph.js';
import { modelOf } from '../scenario/layout-of.js';
import { entitiesOfObjects } from '../scenario/step-names.js';
import { keysOf } from '../scenario/storage/keys.js';
import { type StoredRows, schemaOf } from '../scenario/storage/schema.js';
import { storedRowsOf } from '../scenario/storage/store-rows.js';
import { DATABASES, missingServer, start } from './databases.js';
import { skipFor } from './requires.js';

const ORMS = { 'mikro-orm': mikroOrm, typeorm: typeOrm };

/** The pinned releases, and one of each older line for which the registry has every driver. */
export const RELEASES = [
  ['mikro-orm', mikroOrm.VERSION],
  ['mikro-orm', '6.4.16'],
  ['typeorm', typeOrm.VERSION],
  ['typeorm', '0.3.20'],
] as const;

/** MySQL shares its driver with MariaDB, so to save time it runs only the pinned releases. */
export function releasesOn(database: string): (typeof RELEASES)[number][] {
  return RELEASES.filter(([orm, version]) => database !== 'mysql' || version === ORMS[orm].VERSION);
}

export interface WorkerResult extends Played {
  rows: StoredRows;
  /** Each sighting as `object.property=members`. */
  seen: string[];
}

export interface Rig {
  orm: keyof typeof ORMS;
  version: string;
  database: string;
  /** Plays the scenario's own steps, and then `more`, which are in YAML and separated by semicolons. */
  play(scenario: Scenario, more?: string): Promise<WorkerResult>;
}

export function onEachNodeWorker(tests: (rig: Rig) => void): void {
  // MySQL shares MariaDB's clients, and has the tests of adapters/orms/workers.test.ts.
  describe.each(DATABASES.filter((name) => name !== 'mysql'))('on %s', (database) => {
    let server: DatabaseServer | undefined;
    afterAll(() => server?.stop());

    describe.each(releasesOn(database))('%s %s', (orm, version) => {
      let running: { store: Store; worker: Worker } | undefined;
      beforeEach(async (context) => {
        if (running) return;
        const missing = await missingServer(database);
        if (missing) skipFor(context, missing);
        server ??= await start(database);
        const release = { kind: 'published', wanted: version } as const;
        const command = await ormNamed(orm).install({ release, dialect: server.dialect, notify: () => {} });
        const store = await server.createStore();
        running = { store, worker: await startWorker(command, store.connection) };
      });
      afterAll(() => running?.worker.stop());

      tests({
        orm,
        version,
        database,
        play(scenario, more) {
          if (!running) throw new Error('A scenario can only be played inside a test');
          const steps = more?.split(';').map((text): Step => parse(`{ op: ${text} }`)) ?? [];
          return play(running.worker, running.store, { ...scenario, steps: [...scenario.steps, ...steps] });
        },
      });
    });
  });
}

async function play(worker: Worker, store: Store, scenario: Scenario): Promise<WorkerResult> {
  const model = modelOf(scenario.mapping);
  // Mapping first ends any transaction that the last scenario left open.
  await worker.map(model.layout);
  await store.define(schemaOf(model.layout, { linkRowsCascade: true }));
  const names = {
    model,
    chosen: keysOf(scenario),
    entities: entitiesOfObjects(scenario),
    dialect: store.connection.dialect,
  };
  await store.fill(storedRowsOf(model, givenGraph(model, scenario.given), names.chosen));
  const steps = scenario.steps.map((step) => workerStep(step, names, names.chosen));
  const played = await worker.play(steps, true);
  const seen = played.sightings.map(
    ({ object, property, members }) => `${object}.${property}=${members.toSorted()}`,
  );
  return { ...played, seen, rows: (await store.read()).rows };
}
