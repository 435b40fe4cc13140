/** Tells a regression from an old fault that a baseline happens to lack, by a replay on an earlier release. */

import type { OrmChoice } from '../../adapters/orms/choice.js';
import { TargetError } from '../../adapters/target-error.js';
import type { Finding, TargetResult } from '../../reports/results/format.js';
import { withFindings } from '../../reports/results/samples.js';
import { replay } from '../replay.js';
import type { Session } from '../targets/session.js';
import { prepareTarget } from '../targets/target.js';

/**
 * Installs each earlier release, so that a wrong one shows before the search, and not on the first night with a new
 * finding. Throws a `TargetError`. It starts a database because what is installed depends on the dialect.
 */
export async function installEarlier(session: Session & { since?: OrmChoice[] }): Promise<void> {
  const { since = [], databases, prepare = prepareTarget, notify, signal } = session;
  const due = new Set(since);
  for (const database of databases) {
    if (due.size === 0 || signal.aborted) return;
    // The run itself reports a database that cannot start.
    const server = await database.start(notify).catch(() => undefined);
    if (!server) continue;
    try {
      for (const choice of due) {
        if (signal.aborted || choice.orm.cannotUse?.[server.dialect] !== undefined) continue;
        due.delete(choice);
        await prepare(choice, server, notify, signal).catch((error: Error) => {
          if (!signal.aborted)
            throw new TargetError(`the earlier release ${choice.label} cannot run: ${error.message}`);
        });
      }
    } finally {
      await server.stop();
    }
  }
}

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
  const mark = (finding: Finding): Finding => {
    if (old.findings.some(({ file, id }) => file === finding.file && id === finding.id))
      return { ...finding, alsoIn: old.orm.version };
    const { verdict, detail = '' } = old.replays?.find(({ file }) => file === finding.file) ?? {};
    return verdict === 'error' || verdict === 'unsupported'
      ? { ...finding, notCompared: { release: choice.label, verdict, detail } }
      : finding;
  };
  const error = old.replays?.find(({ verdict }) => verdict === 'error');
  return {
    ...target,
    ...(error && {
      failure: target.failure ?? `a replay on ${choice.label} ended in an error: ${error.detail}`,
    }),
    findings: target.findings.map(mark),
    ...(target.groups && { groups: withFindings(target.groups, mark) }),
  };
}
