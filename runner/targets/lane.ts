/** One worker with a database of its own. It plays one scenario at a time, and outlives its worker. */

import type { Store } from '../../adapters/databases/database.js';
import { TargetError } from '../../adapters/target-error.js';
import type { Played, WorkerStep } from '../../adapters/worker/protocol.js';
import { type Worker, WorkerTimeout } from '../../adapters/worker/worker.js';
import { messageOf } from '../../base/text.js';
import { Checker } from '../../oracle/judge/checker.js';
import {
  missingEntries,
  type Profile,
  type ProfileDeclaration,
  profileFor,
  schemaOptionsOf,
} from '../../oracle/profile/profile.js';
import { isFinding, type Judgement } from '../../oracle/verdict.js';
import type { Scenario } from '../../scenario/format.js';
import { withCommit } from '../../scenario/step-names.js';
import { type Schema, schemaOf } from '../../scenario/storage/schema.js';
import { layoutFor } from '../play/layout.js';
import { play } from '../play/play.js';
import { type Playthrough, playThrough, playthroughOf } from '../play/play-through.js';
import { HANG, Recorder, type Stage, type Trace } from '../play/recorder.js';
import { lacksObject } from '../play/unnamed.js';
import type { Target } from './target.js';

export interface Trial {
  judgement: Judgement;
  /** These two are absent where nothing was played to its end. */
  scenario?: Scenario;
  trace?: Trace;
  /** What the case put to the test. */
  rules: string[];
  situations: string[];
}

export type Unplayed = Extract<Judgement, { verdict: 'unsupported' | 'error' }>;

export function unplayed(judgement: Judgement): Trial {
  return { judgement, rules: [], situations: [] };
}

export class Lane {
  readonly profile: Profile;
  readonly orm: { name: string; version: string; settings: Record<string, string> };
  /** Why the database is lost. From then on, every trial is an `error` at once. */
  outage: string | undefined;
  /** The mapping that the tables and the worker have now. */
  private mapped: { text: string; schema: Schema } | undefined;

  private constructor(
    private readonly target: Target,
    private readonly store: Store,
    private worker: Worker | undefined,
    started: Worker,
    declaration: ProfileDeclaration,
  ) {
    this.orm = { ...started.orm, settings: started.settings };
    const profile = profileFor(declaration, started.orm.version, target.server.dialect);
    this.profile = { ...profile, cannot: { ...target.server.cannot, ...profile.cannot } };
  }

  static async open(target: Target): Promise<Lane> {
    const store = await target.server.createStore();
    try {
      const worker = await target.startWorker(store.connection);
      const declaration = target.profile ?? worker.profile;
      const missing = declaration && missingEntries(profileFor(declaration, worker.orm.version));
      if (declaration && !missing?.length) return new Lane(target, store, worker, worker, declaration);
      await worker.stop();
      if (missing)
        throw new TargetError(
          `The profile has no entry for ${missing.join(', ')} in version ${worker.orm.version}`,
        );
      throw new TargetError('The worker declared no profile in its "started" reply. See docs/adapters.md');
    } catch (error) {
      await store.close();
      throw error;
    }
  }

  /** Never throws: a failure of the harness, the worker or the server is the verdict `error`. */
  async trial(scenario: Scenario): Promise<Trial> {
    const trial = await this.verified(scenario);
    return trial.judgement.verdict === 'error' ? ((await this.faultyLoad(scenario)) ?? trial) : trial;
  }

  async check(scenario: Scenario): Promise<Judgement> {
    return (await this.trial(scenario)).judgement;
  }

  /** Never throws. Past the step that brings the verdict, a worker may be unable to go on, and that is no error. */
  async playThrough(scenario: Scenario): Promise<Playthrough | Unplayed> {
    let recorder: Recorder | undefined;
    try {
      const { file, prediction } = new Checker(scenario, this.profile);
      if (!prediction.supported) return { verdict: 'unsupported', reason: prediction.reason };
      if (this.outage) return { verdict: 'error', message: this.outage };
      recorder = new Recorder(await this.stageFor(scenario), file);
      await playThrough(recorder, scenario, prediction.checkpoints, this.profile);
    } catch (error) {
      const broken = await this.recoverFrom(error);
      const { verdict } = recorder ? await this.check(scenario) : broken;
      if (!recorder || verdict === 'error') return broken;
    }
    return playthroughOf(recorder, scenario);
  }

  /** Has the next scenario played on new tables, so that its generated keys do not depend on earlier cases. */
  afresh(): this {
    this.mapped = undefined;
    return this;
  }

  async close(): Promise<void> {
    await this.dismissWorker();
    await this.store.close();
  }

  /**
   * A worker fails when a step names an object that an earlier load has left out. That load is then the finding,
   * unless a question was open by then.
   */
  private async faultyLoad(scenario: Scenario): Promise<Trial | undefined> {
    for (const [index, { op }] of scenario.steps.entries()) {
      if (op !== 'load' && op !== 'query') continue;
      const steps = scenario.steps.slice(0, index + 1);
      const trial = await this.verified({ ...scenario, steps });
      if (trial.judgement.verdict !== 'conforms') return isFinding(trial.judgement) ? trial : undefined;
      if (!trial.trace || !lacksObject(scenario, index, trial.trace)) continue;
      const flushed = await this.verified({ ...scenario, steps: withCommit(steps) });
      return flushed.judgement.verdict === 'conforms' ? undefined : flushed;
    }
    return undefined;
  }

  /** A busy machine can make a worker late, so a hang counts only when a fresh worker repeats it. */
  private async verified(scenario: Scenario): Promise<Trial> {
    const trial = await this.attempt(scenario);
    return isFinding(trial.judgement) && trial.judgement.symptom === 'hang' ? this.attempt(scenario) : trial;
  }

  private async attempt(scenario: Scenario): Promise<Trial> {
    try {
      const checker = new Checker(scenario, this.profile);
      const { prediction } = checker;
      if (!prediction.supported) return unplayed({ verdict: 'unsupported', reason: prediction.reason });
      if (this.outage) return unplayed({ verdict: 'error', message: this.outage });
      const played = await play(await this.stageFor(scenario), checker, prediction.checkpoints);
      // What an ORM does while its database goes away is not held against it.
      if (isFinding(played.judgement)) await this.store.probe();
      return { ...played, scenario, rules: [...checker.rules], situations: [...checker.situations] };
    } catch (error) {
      return unplayed(await this.recoverFrom(error));
    }
  }

  private async recoverFrom(error: unknown): Promise<Unplayed> {
    await this.dismissWorker();
    this.outage ??= await this.store.probe().then(() => undefined, messageOf);
    return { verdict: 'error', message: messageOf(error) };
  }

  private async stageFor(scenario: Scenario): Promise<Stage> {
    this.worker ??= await this.target.startWorker(this.store.connection);
    const { worker, store } = this;
    const layout = layoutFor(scenario);
    const text = JSON.stringify([scenario.mapping, layout.onlyUpdates]);
    if (text !== this.mapped?.text) {
      const schema = schemaOf(layout, schemaOptionsOf(this.profile));
      await store.define(schema);
      await worker.map(layout);
      this.mapped = { text, schema };
    }
    return {
      store,
      schema: this.mapped.schema,
      worker: { play: (steps, first) => this.playOrHang(worker, steps, first) },
    };
  }

  private async playOrHang(worker: Worker, steps: WorkerStep[], first: boolean): Promise<Played> {
    try {
      return await worker.play(steps, first);
    } catch (error) {
      if (!(error instanceof WorkerTimeout)) throw error;
      await this.dismissWorker();
      const failure = {
        step: steps.length - 1,
        origin: 'runtime',
        type: HANG,
        message: error.message,
      } as const;
      return { reply: 'played', failure, sightings: [], sql: [] };
    }
  }

  private async dismissWorker(): Promise<void> {
    const { worker } = this;
    this.worker = undefined;
    this.mapped = undefined;
    await worker?.stop();
  }
}
