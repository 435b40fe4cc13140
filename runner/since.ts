/** Tells a regression from an old fault that a baseline happens to lack, by a replay on an earlier release. */
import type { OrmChoice } from '../adapters/orms/choice.js';
import type { TargetResult } from '../reports/results.js';
import { replay } from './replay.js';
import type { Session } from './session.js';

/** Marks each new finding that the earlier release of its ORM has under the same id. */
export async function markOlder(
  target: TargetResult,
  earlier: OrmChoice[],
  session: Session,
): Promise<TargetResult> {
  const choice = earlier.find(({ orm }) => orm.name === target.orm.name);
  const all = [
    ...target.findings,
    ...(target.groups ?? []).flatMap(({ samples }) => samples.map(({ finding }) => finding)),
  ];
  const unlisted = new Map(
    all.filter(({ baseline }) => baseline === 'new').map(({ file, scenario }) => [file, { file, scenario }]),
  );
  if (!choice || unlisted.size === 0 || session.signal.aborted) return target;
  const databases = session.databases.filter(({ label }) => label === target.arguments.db).slice(0, 1);
  const [old] = (await replay([...unlisted.values()], { ...session, orms: [choice], databases })).targets;
  if (!old) return target;
  if (old.failure) return { ...target, failure: `${choice.label} cannot run: ${old.failure}` };
  const mark = <T extends TargetResult['findings'][number]>(finding: T): T =>
    old.findings.some(({ file, id }) => file === finding.file && id === finding.id)
      ? { ...finding, alsoIn: old.orm.version }
      : finding;
  return {
    ...target,
    findings: target.findings.map(mark),
    ...(target.groups && {
      groups: target.groups.map((group) => ({
        ...group,
        samples: group.samples.map((sample) => ({ ...sample, finding: mark(sample.finding) })),
      })),
    }),
  };
}
