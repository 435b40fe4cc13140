/** Replays a target's entries of a baseline, and tells its known findings from new ones. */
import { findingId } from '../../oracle/sameness/signature.js';
import { isFinding } from '../../oracle/verdict.js';
import { type BaselineEntry, entriesFor } from '../../reports/baseline/format.js';
import type { Finding, TargetResult } from '../../reports/results/format.js';
import { detailOf } from '../play/detail.js';
import { examine } from '../play/examine.js';
import type { Running } from '../targets/session.js';
import type { Failed } from './minimise.js';

export interface Replayed {
  /** What the entries' scenarios give now, under the same id or another. */
  failing: Failed[];
  lapsed: NonNullable<TargetResult['lapsed']>;
  mark(finding: Finding): Finding;
}

function marked(finding: Finding, entry?: BaselineEntry): Finding {
  return {
    ...finding,
    baseline: entry ? 'known' : 'new',
    ...(entry?.unconfirmed && { confirmation: { status: 'unconfirmed', ...entry.unconfirmed } }),
  };
}

export async function replayBaseline(
  baseline: BaselineEntry[],
  { pool, identity, signal }: Running,
): Promise<Replayed> {
  const entries = entriesFor(baseline, identity);
  const judgements = await Promise.all(
    entries.map(({ scenario }) =>
      pool.use(async (lane) => {
        const trial = signal.aborted ? undefined : await examine(lane.afresh(), scenario);
        return signal.aborted ? undefined : trial?.judgement;
      }),
    ),
  );
  const byId = new Map(entries.map((entry) => [entry.id, entry]));
  // An entry may hold a case of the catalogue unshrunk, and so under another id than that case's finding.
  const byCase = new Map<string | undefined, BaselineEntry>();
  const replayed: Replayed = {
    failing: [],
    lapsed: [],
    mark: (finding) =>
      marked(
        finding,
        byId.get(finding.id) ?? (finding.behaviour ? byCase.get(finding.scenario.name) : undefined),
      ),
  };
  for (const [index, entry] of entries.entries()) {
    const { id, scenario } = entry;
    const judgement = judgements[index];
    if (!judgement) continue;
    if (isFinding(judgement)) replayed.failing.push({ scenario, explanation: judgement });
    // An entry whose scenario still fails is known, whatever its id has become.
    if (isFinding(judgement) && !byId.has(findingId(judgement))) byId.set(findingId(judgement), entry);
    if (isFinding(judgement) && scenario.name) byCase.set(scenario.name, entry);
    if (!isFinding(judgement) || findingId(judgement) !== id)
      replayed.lapsed.push({ id, verdict: judgement.verdict, detail: detailOf(judgement) });
  }
  return replayed;
}
