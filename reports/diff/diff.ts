/** What differs between two results: new findings, fixed ones, and changed answers. */

import type { Results, TargetResult } from '../results/format.js';
import { standingOf } from '../results/standing.js';
import { ormName } from '../text/finding.js';
import { type Caveat, doubtsOf } from './doubts.js';

export interface Change {
  /** A finding's id, a case of the catalogue, a replayed file or an open question. */
  subject: string;
  before: string;
  after: string;
}

export interface TargetDiff {
  before: Pick<TargetResult, 'orm' | 'database' | 'arguments'>;
  after: Pick<TargetResult, 'orm' | 'database' | 'arguments'>;
  /** Whether both judged and shrank the same cases. If not, a finding may come or go by chance. */
  sameCases: boolean;
  /** Why they did not. */
  doubts: string[];
  new: string[];
  fixed: string[];
  changed: Change[];
}

export interface Diff {
  targets: TargetDiff[];
  /** Targets that could not be compared, each with the reason. */
  unmatched: { target: string; reason: string }[];
}

export function diffResults(before: Results, after: Results): Diff {
  const diff: Diff = { targets: [], unmatched: [] };
  const skip = (target: TargetResult, reason: string): void => {
    diff.unmatched.push({ target: `${ormName(target)} on ${target.database.name}`, reason });
  };
  const pairs = pairsOf(before.targets, after.targets);
  for (const [now, old] of pairs) {
    if (!old) skip(now, 'only in the new results');
    else if (old.failure || now.failure)
      skip(now, `could not run in the ${old.failure ? 'old' : 'new'} results`);
    else {
      const doubts = doubtsOf({ run: before, target: old }, { run: after, target: now });
      diff.targets.push(diffTarget(old, now, doubts));
    }
  }
  const matched = new Set(pairs.values());
  for (const old of before.targets) if (!matched.has(old)) skip(old, 'only in the old results');
  return diff;
}

/** Targets pair by ORM and database. Of several, those with the same argument or version go together first. */
function pairsOf(before: TargetResult[], after: TargetResult[]): Map<TargetResult, TargetResult | undefined> {
  const pairs = new Map<TargetResult, TargetResult | undefined>(after.map((target) => [target, undefined]));
  const free = new Set(before);
  const settings = ({ arguments: flags }: TargetResult): string => flags.orm.replace(/^[^,]*/, '');
  const likenesses = [({ arguments: flags }: TargetResult) => flags.orm, ormName, settings, () => ''];
  for (const likeness of likenesses) {
    const keyOf = (target: TargetResult): string =>
      `${target.orm.name} ${target.database.name} ${likeness(target)}`;
    for (const now of after.filter((target) => !pairs.get(target))) {
      const old = [...free].find((candidate) => keyOf(candidate) === keyOf(now));
      if (old && free.delete(old)) pairs.set(now, old);
    }
  }
  return pairs;
}

function accusations({ findings }: TargetResult): Set<string> {
  return new Set(findings.filter((finding) => standingOf(finding) === finding.verdict).map(({ id }) => id));
}

function answersOf(
  { behaviours = [], replays = [], answers, findings }: TargetResult,
  withQuestions: boolean,
): Map<string, string> {
  const standings = new Map(
    findings.map((finding) => [
      finding.behaviour ? finding.scenario.name : finding.file,
      standingOf(finding),
    ]),
  );
  const told = new Map<string, string>();
  const tell = (subject: string, verdict: string, text: string): void => {
    told.set(subject, [standings.get(subject) ?? verdict, text].filter(Boolean).join(': '));
  };
  for (const cell of behaviours) tell(`${cell.id}/${cell.case}`, cell.verdict, cell.answer);
  for (const { file, verdict, detail } of replays) tell(file, verdict, verdict === 'error' ? '' : detail);
  for (const { question } of withQuestions && replays.length === 0 ? answers : []) {
    const given = answers.filter((other) => other.question === question).map(({ answer }) => answer);
    told.set(`open question ${question}`, [...new Set(given)].sort().join(', '));
  }
  return told;
}

function diffTarget(old: TargetResult, now: TargetResult, doubts: Caveat[]): TargetDiff {
  const identity = ({ orm, database, arguments: flags }: TargetResult): TargetDiff['before'] => ({
    orm,
    database,
    arguments: flags,
  });
  const has = ({ findings }: TargetResult, id: string): boolean =>
    findings.some((finding) => finding.id === id);
  // Runs of different cases raise different open questions, so their answers cannot be compared.
  const sameQuestions = !doubts.some(({ otherCases }) => otherCases);
  const [said, says] = [answersOf(old, sameQuestions), answersOf(now, sameQuestions)];
  return {
    before: identity(old),
    after: identity(now),
    sameCases: doubts.length === 0,
    doubts: doubts.map(({ text }) => text),
    new: [...accusations(now)].filter((id) => !has(old, id)),
    fixed: [...accusations(old)].filter((id) => !has(now, id)),
    changed: [...says].flatMap(([subject, after]) => {
      const before = said.get(subject);
      return before === undefined || before === after ? [] : { subject, before, after };
    }),
  };
}
