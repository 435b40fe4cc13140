/** What is done for each finding once it is known: its simplest form, its workarounds, its code and its confirmation. */

import { findingId } from '../../oracle/sameness/signature.js';
import { isFinding } from '../../oracle/verdict.js';
import type { Finding, Group, Shown } from '../../reports/results/format.js';
import { withFindings } from '../../reports/results/samples.js';
import { counted } from '../../reports/text/wording.js';
import { examine } from '../play/examine.js';
import { listingFor, reproduce } from '../repro/reproduce.js';
import type { Lane } from '../targets/lane.js';
import type { Running } from '../targets/session.js';
import { simplestForm } from './simplest.js';
import { workaroundsFor } from './workarounds.js';

export interface Wanted {
  confirm?: boolean;
  /** Whether the findings are shrunk, and are to be brought to their simplest forms. */
  simplify?: boolean;
}

export async function followUp(
  running: Running,
  findings: Finding[],
  wanted: Wanted = {},
): Promise<Finding[]> {
  const { pool, choice, signal, notify } = running;
  const { confirm = false, simplify = false } = wanted;
  const due = findings.filter(({ flaky, baseline }) => !flaky && (confirm || baseline !== 'known'));
  if (confirm && due.length > 0 && !signal.aborted) {
    const { name } = running.identity.orm;
    notify(
      choice.orm.reproducer
        ? `Running the exported test of ${counted(due.length, 'finding')} on ${name}`
        : `${name} has no exported tests to confirm with`,
    );
  }
  // With natural names, many findings have the very same scenario.
  const forms = new Map<string, Promise<Shown | undefined>>();
  const simplestOf = (lane: Lane, finding: Finding): Promise<Shown | undefined> => {
    const key = JSON.stringify({ ...finding.scenario, name: undefined });
    const form = forms.get(key) ?? simplestForm(lane.afresh(), finding, signal);
    forms.set(key, form);
    return form;
  };
  const examined = async <T extends Shown>(lane: Lane, shown: T, isSimplest: boolean): Promise<T> => {
    const workarounds = await workaroundsFor(lane.afresh(), shown, signal);
    const listing =
      isSimplest && !signal.aborted && (await listingFor(lane.afresh(), shown.scenario, running));
    const confirmed =
      confirm && !signal.aborted && !lane.outage ? await confirmation(lane, shown, running) : {};
    return { ...shown, workarounds, ...(listing && { listing }), ...confirmed };
  };
  const followed = async (lane: Lane, finding: Finding): Promise<Finding> => {
    const form = simplify ? await simplestOf(lane, finding) : undefined;
    const own = await examined(lane, finding, !form);
    const simplest = form && (await examined(lane, form, true));
    // What was cut short would say that no remedy helps.
    return signal.aborted || lane.outage ? finding : { ...own, ...(simplest && { simplest }) };
  };
  return Promise.all(
    findings.map((finding) =>
      due.includes(finding) ? pool.use((lane) => followed(lane, finding)) : finding,
    ),
  );
}

async function confirmation(lane: Lane, { id, scenario }: Shown, running: Running): Promise<Partial<Shown>> {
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
  const followed = await followUp(running, [...distinct.values()], { confirm, simplify: true });
  const byKey = new Map([...distinct.keys()].map((key, index) => [key, followed[index]]));
  return withFindings(groups, (finding) => ({
    ...finding,
    ...byKey.get(keyOf(finding)),
    case: finding.case,
  }));
}
