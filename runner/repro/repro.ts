/** `repro`: plays one scenario on one target, and makes a standalone project of it. */

import type { Project } from '../../adapters/repro/plan.js';
import { TargetError } from '../../adapters/target-error.js';
import { InputError } from '../../input/input-error.js';
import type { Source } from '../../oracle/profile/profile.js';
import type { Verdict } from '../../oracle/verdict.js';
import type { Confirmation } from '../../reports/results/format.js';
import { buildCaveat, buildOf } from '../../reports/results/local-build.js';
import { targetName } from '../../reports/text/finding.js';
import { issueText } from '../../reports/text/issue.js';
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
}

/** The session has one ORM and one database. Throws its signal's reason when that fires. */
export async function repro(entry: ScenarioFile, session: Session, confirm: boolean): Promise<Repro> {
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
  const files = {
    ...project.files,
    ...(finding && !finding.documented && { [ISSUE]: issueText(finding, target, { ...project, database }) }),
  };
  return {
    ...project,
    files,
    target: name,
    verdict,
    detail,
    database,
    ...(confirmation && { confirmation }),
    ...(finding?.documented && { documented: finding.documented }),
    ...(buildOf(target) && { caveat: buildCaveat(target.orm, !!finding) }),
  };
}
