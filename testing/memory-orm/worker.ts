import type { Connection, Played, WorkerFailure, WorkerStep } from '../../adapters/worker/protocol.js';
import type { Worker } from '../../adapters/worker/worker.js';
import { Context } from './context.js';
import { engineAt } from './database/database.js';
import { DatabaseError, OrmError, UsageError } from './errors.js';
import { type Fault, faultUnder } from './faults.js';
import { Model } from './model.js';
import { Program } from './operations/program.js';

/** The in-memory ORM on a store of `memoryServer`: correct, or with one fault. */
export function memoryWorker(connection: Connection, fault?: Fault): Worker {
  const engine = engineAt(connection);
  let model: Model | undefined;
  let active: Fault | undefined;
  let program: Program | undefined;
  return {
    orm: { name: 'memory', version: '1.0.0' },
    settings: fault ? { fault } : {},
    async map(layout) {
      model = new Model(layout);
      active = faultUnder(layout.settings ?? [], fault);
      program = undefined;
    },
    async play(steps, first) {
      if (!model) throw new UsageError('play came before map');
      if (first || !program) {
        engine.rollback();
        program = new Program(new Context(engine, model, active));
      }
      return play(program, steps);
    },
    async stop() {
      engine.rollback();
      program = undefined;
    },
  };
}

function play(program: Program, steps: WorkerStep[]): Played {
  const played: Played = { reply: 'played', sightings: [], sql: [] };
  for (const [index, step] of steps.entries()) {
    try {
      const sightings = program.run(step, played.sql);
      played.sightings.push(...sightings.map((observation) => ({ step: index, ...observation })));
    } catch (error) {
      program.transaction.abandon();
      if (error instanceof UsageError || !(error instanceof Error)) throw error;
      const failure = { step: index, origin: originOf(error), type: error.name, message: error.message };
      return { ...played, failure };
    }
  }
  return played;
}

function originOf(error: Error): WorkerFailure['origin'] {
  if (error instanceof DatabaseError) return 'database';
  return error instanceof OrmError ? 'orm' : 'runtime';
}
