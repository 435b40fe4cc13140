/** What is done for each finding once it is known: the search for workarounds, and its confirmation. */

import { findingId } from '../../oracle/sameness/signature.js';
import { isFinding } from '../../oracle/verdict.js';
import type { Finding, Group } from '../../reports/results/format.js';
import { withFindings } from '../../reports/results/samples.js';
import { counted } from '../../reports/text/wording.js';
import { examine } from '../play/examine.js';
import { reproduce } from '../repro/reproduce.js';
import type { Lane } from '../targets/lane.js';
import type { Running } from '../targets/session.js';
import { workaroundsFor } from './workarounds.js';

export async function followUp(running: Running, findings: Finding[], confirm = false): Promise<Finding[]> {
  const { pool, choice, signal, notify } = running;
  const due = findings.filter(({ flaky, baseline }) => !flaky && (confirm || baseline !== 'known'));
  if (confirm && due.length > 0 && !signal.aborted) {
    const { name } = running.identity.orm;
    notify(
      choice.orm.reproducer
        ? `Running the exported test of ${counted(due.length, 'finding')} on ${name}`
        : `${name} has no exported tests to confirm with`,
    );
  }
  const examined = async (lane: Lane, finding: Finding): Promise<Finding> => {
    const workarounds = await workaroundsFor(lane.afresh(), finding, signal);
    // An empty list would say that no remedy helps.
    if (lane.outage) return finding;
    const confirmed = confirm && !signal.aborted ? await confirmation(lane, finding, running) : {};
    return signal.aborted ? finding : { ...finding, workarounds, ...confirmed };
  };
  return Promise.all(
    findings.map((finding) =>
      due.includes(finding) ? pool.use((lane) => examined(lane, finding)) : finding,
    ),
  );
}

async function confirmation(
  lane: Lane,
  { id, scenario }: Finding,
  running: Running,
): Promise<Partial<Finding>> {
  const { reproducer } = running.choice.orm;
  if (!reproducer) return {};
  const { judgement, trace } = await examine(lane.afresh(), scenario);
  if (judgement.verdict === 'error' || !trace) {
    const detail = 'the scenario could not be played again';
    return { confirmation: { status: 'unconfirmed', database: running.server.dialect, detail } };
  }
  if (!isFinding(judgement) || findingId(judgement) !== id) return { flaky: true };
  const { project, confirmation } = await reproduce({ scenario, judgement, trace }, reproducer, running);
  return { confirmation, reproduction: project };
}

/** Follows up every sample. Equal scenarios are common among them, and are played once. */
export async function followUpSamples(
  running: Running,
  groups: Group[],
  mark: (finding: Finding) => Finding,
  confirm = false,
): Promise<Group[]> {
  const keyOf = ({ scenario, flaky }: Finding): string => JSON.stringify([scenario, flaky]);
  const all = groups.flatMap(({ samples }) => samples.map(({ finding }) => mark(finding)));
  const distinct = new Map(all.map((finding) => [keyOf(finding), finding]));
  const followed = await followUp(running, [...distinct.values()], confirm);
  const byKey = new Map([...distinct.keys()].map((key, index) => [key, followed[index]]));
  return withFindings(groups, (finding) => ({
    ...finding,
    ...byKey.get(keyOf(finding)),
    case: finding.case,
  }));
}
