/** Starts each target in turn, lets a job use it, and removes it again. One that cannot start stops no other. */
import type { DatabaseServer, DatabaseSource } from '../adapters/databases/database.js';
import { redact } from '../adapters/databases/registry.js';
import type { OrmChoice } from '../adapters/orms/choice.js';
import { TargetError } from '../adapters/target-error.js';
import type { Finding, TargetResult } from '../reports/results.js';
import { Pool } from './pool.js';
import { Tally } from './tally.js';
import { prepareTarget } from './target.js';
import { checkingSettings } from './unknown-settings.js';

export interface Session {
  orms: OrmChoice[];
  databases: DatabaseSource[];
  jobs: number;
  /** When it fires, the current job winds up and no other starts. */
  signal: AbortSignal;
  /** Hears of installs, and of targets that cannot run. */
  notify(message: string): void;
  /** Replaces the install, for an ORM that lives in this process. */
  prepare?: typeof prepareTarget;
}

export type Identity = Pick<TargetResult, 'orm' | 'database' | 'arguments'>;
export type Outcome = Omit<TargetResult, keyof Identity>;

/** A target that has started. */
export interface Running extends Pick<Session, 'signal' | 'notify'> {
  pool: Pool;
  identity: Identity;
  /** How many targets of the session came before it. */
  position: number;
  choice: OrmChoice;
  server: DatabaseServer;
}

export interface Job {
  perform(running: Running): Promise<Outcome>;
  /** The outcome for an ORM that cannot work with this database at all. */
  decline(reason: string): Promise<Outcome>;
}

export async function forEachTarget(session: Session, job: Job): Promise<TargetResult[]> {
  const results: TargetResult[] = [];
  const secrets = session.databases.flatMap((database) => database.secrets);
  for (const database of session.databases) {
    if (session.signal.aborted) break;
    const starting = database.start(session.notify);
    const server = await starting.catch(() => undefined);
    try {
      for (const choice of session.orms) {
        const { orm, release, settings, label } = choice;
        if (session.signal.aborted) break;
        const identity: Identity = {
          orm: { name: orm.name, version: release.kind === 'published' ? release.wanted : '', settings },
          database: { name: server?.name ?? database.label, version: server?.version ?? '' },
          arguments: { orm: label, db: database.label },
        };
        const result = withoutSecrets(
          await useTarget(session, choice, starting, identity, job, results.length),
          secrets,
        );
        // Ctrl-C also ends the installs and the programs that prepare a server, which is no fault of theirs.
        if (session.signal.aborted && result.failure && result.cases === 0) break;
        const isNews = result.failure && !results.some((earlier) => earlier.failure === result.failure);
        if (isNews)
          session.notify(`${server ? `${label} on ` : ''}${database.label} cannot run: ${result.failure}`);
        results.push(result);
      }
    } finally {
      await server?.stop();
    }
  }
  return results;
}

async function useTarget(
  session: Session,
  choice: OrmChoice,
  server: Promise<DatabaseServer>,
  identity: Identity,
  job: Job,
  position: number,
): Promise<TargetResult> {
  let pool: Pool | undefined;
  try {
    const reason = choice.orm.cannotUse?.[(await server).dialect];
    if (reason !== undefined) return { ...identity, ...(await job.decline(reason)) };
    const prepare = session.prepare ?? prepareTarget;
    const target = await prepare(choice, await server, session.notify, session.signal);
    pool = await Pool.open(checkingSettings(target, choice.settings, session.notify), session.jobs);
    const started = { ...identity, orm: pool.lanes[0].orm };
    const { signal, notify } = session;
    const running = { pool, identity: started, position, choice, server: await server, signal, notify };
    const outcome = await job.perform(running);
    return { ...started, ...outcome, ...(pool.outage && { failure: pool.outage }) };
  } catch (error) {
    if (pool && !(error instanceof TargetError)) throw error;
    const failure = error instanceof Error ? error.message : String(error);
    return { ...identity, failure, ...new Tally().summary(), findings: [] };
  } finally {
    await pool?.close();
  }
}

/** Only text that came from a driver or an ORM can hold a password. */
function withoutSecrets(result: TargetResult, secrets: string[]): TargetResult {
  const clean = (text: string): string => redact(text, secrets);
  const ofError = <T extends { verdict: string; detail: string }>(entry: T): T =>
    entry.verdict === 'error' ? { ...entry, detail: clean(entry.detail) } : entry;
  const cleaned = (finding: Finding): Finding => {
    const { failure, confirmation } = finding;
    return {
      ...finding,
      ...(failure && { failure: { ...failure, message: clean(failure.message) } }),
      ...(confirmation?.detail && { confirmation: { ...confirmation, detail: clean(confirmation.detail) } }),
    };
  };
  return {
    ...result,
    ...(result.failure && { failure: clean(result.failure) }),
    errors: result.errors.map((error) => ({ ...error, message: clean(error.message) })),
    answers: result.answers.map((answer) => ({ ...answer, messages: answer.messages.map(clean) })),
    findings: result.findings.map(cleaned),
    ...(result.groups && {
      groups: result.groups.map((group) => ({
        ...group,
        samples: group.samples.map((sample) => ({ ...sample, finding: cleaned(sample.finding) })),
      })),
    }),
    ...(result.lapsed && { lapsed: result.lapsed.map(ofError) }),
    ...(result.behaviours && {
      behaviours: result.behaviours.map((cell) => ({
        ...ofError(cell),
        ...(cell.message && { message: clean(cell.message) }),
      })),
    }),
    ...(result.replays && { replays: result.replays.map(ofError) }),
  };
}
