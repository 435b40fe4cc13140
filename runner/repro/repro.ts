/** `repro`: plays one scenario on one target, and makes a standalone project of it. */

import type { Project } from '../../adapters/repro/plan.js';
import { TargetError } from '../../adapters/target-error.js';
import { InputError } from '../../input/input-error.js';
import type { Source } from '../../oracle/profile/profile.js';
import type { Verdict } from '../../oracle/verdict.js';
import type { Confirmation, TargetResult } from '../../reports/results/format.js';
import { buildCaveat, buildOf } from '../../reports/results/local-build.js';
import { targetName } from '../../reports/text/finding.js';
import { issueText } from '../../reports/text/issue.js';
import { bisect, fails } from '../bisect.js';
import { onOneTarget, replayOutcome, type ScenarioFile } from '../replay.js';
import type { Session } from '../targets/session.js';
import { followUp } from '../triage/follow-up.js';
import { type Reproduction, reproduce, witness, writeReproduction } from './reproduce.js';

export const ISSUE = 'ISSUE.md';

/** For a finding that the manual does not document, `files` has the text of a bug report too. */
export interface Repro extends Project {
  /** The ORM and the database on which the scenario was played. */
  target: string;
  verdict: Verdict;
  /** The finding's id, or the answer to the open question. */
  detail: string;
  /** The database that the test uses. */
  database: string;
  /** Absent where the test was not run. */
  confirmation?: Confirmation;
  /** Where the manual describes this limitation. */
  documented?: Source;
  /** Set for a local build: a warning that the project pins a published release in its place. */
  caveat?: string;
  /** Where a bisection was asked for: since which release the scenario fails. */
  history?: string;
}

/** The session has one ORM and one database. Throws its signal's reason when that fires. */
export async function repro(
  entry: ScenarioFile,
  session: Session,
  confirm: boolean,
  bisectFrom?: string,
): Promise<Repro> {
  const reproducer = session.orms[0]?.orm.reproducer;
  if (!reproducer) throw new InputError('tests can be exported only for the ORMs of "list orms"');
  const notify = (message: string): void => {
    if (!message.includes(' cannot run: ')) session.notify(message);
  };
  let reproduction: Reproduction | undefined;
  const { target, verdict, detail } = await onOneTarget({ ...session, notify }, entry, async (running) => {
    const trial = await running.pool.use((lane) => witness(lane, entry.scenario));
    const { judgement, trace } = trial;
    const outcome = replayOutcome([{ ...entry, ...trial }]);
    if (trace) {
      if (confirm) notify('Running the exported test');
      const witnessed = { scenario: entry.scenario, judgement, trace };
      reproduction = await (confirm ? reproduce : writeReproduction)(witnessed, reproducer, running);
    }
    const findings = await followUp(running, outcome.findings);
    return {
      ...outcome,
      findings: findings.map((finding) => ({ ...finding, confirmation: reproduction?.confirmation })),
    };
  });
  const name = target ? targetName(target) : '';
  if (verdict === 'unsupported') throw new InputError(`${entry.file}: ${name} cannot express it: ${detail}`);
  if (!target || !reproduction) throw new TargetError(`${name} cannot run: ${detail}`);
  const { project, database } = reproduction;
  const [finding] = target.findings;
  const confirmation = finding ? finding.confirmation : reproduction.confirmation;
  const isReported = finding && !finding.documented;
  const history = isReported && bisectFrom ? await historyOf(entry, session, bisectFrom, target) : undefined;
  const files = {
    ...project.files,
    ...(isReported && { [ISSUE]: issueText(finding, target, { ...project, database, history }) }),
  };
  return {
    ...project,
    files,
    target: name,
    verdict,
    detail,
    database,
    ...(history && { history }),
    ...(confirmation && { confirmation }),
    ...(finding?.documented && { documented: finding.documented }),
    ...(buildOf(target) && { caveat: buildCaveat(target.orm, !!finding) }),
  };
}

/** Bisects the published releases from `from` to the one that was played. */
async function historyOf(
  entry: ScenarioFile,
  session: Session,
  from: string,
  { orm }: TargetResult,
): Promise<string> {
  const orms = session.orms.map((choice) => ({
    ...choice,
    release: { kind: 'default' } as const,
    label: choice.label.replace(/@[^,]*/, ''),
  }));
  const to = orm.version.replace(/^(\d+\.\d+\.\d+).*/, '$1');
  const { change, release, previous, untested, probes } = await bisect(
    entry,
    { ...session, orms },
    { from, to },
  );
  const [oldest] = probes.filter(({ verdict }) => verdict !== 'skipped');
  if (change !== 'began')
    return oldest && fails(oldest)
      ? `It fails on ${oldest.version} already, the oldest release that was tried.`
      : `No published release from ${from} on was seen to begin failing.`;
  const doubt = untested.length > 0 ? ` ${untested.join(' and ')} could not be tried.` : '';
  return `The first faulty release is ${release}; ${previous} is not affected.${doubt}`;
}
