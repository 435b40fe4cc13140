/** Decides which failures of a search are shrunk. */

import { createHash } from 'node:crypto';
import { groupKey } from '../../oracle/sameness/signature.js';
import type { Explanation } from '../../oracle/verdict.js';
import type { Finding, Group, Sample } from '../../reports/results/format.js';
import type { Pool } from '../targets/pool.js';
import { type Failed, type Lost, minimise, sampleOf } from './minimise.js';

export interface Triage {
  /** The ids of the findings so far. */
  readonly ids: ReadonlySet<string>;
  /** The milliseconds that shrinking has taken on all lanes together, if it keeps count. */
  readonly spent?: number;
  /** Failures must arrive in the order of their cases. */
  add(failed: Failed): void;
  /** Resolves when the search may go on without leaving the shrinking far behind. */
  ready(): Promise<void>;
  /** Waits for the last shrink. */
  groups(): Promise<Group[]>;
}

export interface TriageOptions {
  /** The folder of the findings' files, relative to the results. */
  folder: string;
  signal: AbortSignal;
  /** Hears of each failure that has been shrunk. Several may have one id. */
  onFinding?(finding: Finding): void;
  /** Hears of each failure that turned out to be an error, with the verdict that it had. */
  onLost?(verdict: Explanation['verdict'], error: string): void;
}

interface Growing {
  cases: Record<Explanation['verdict'], number>;
  lowest: number;
  samples: Promise<Sample | (Lost & Pick<Explanation, 'verdict'>)>[];
}

/**
 * A common failure can hide a rare one with the same symptom, so a group has more of its failures shrunk as it
 * grows: of n different sets of situations, about ln n rank below all earlier ones.
 */
export class SamplingTriage implements Triage {
  readonly ids = new Set<string>();
  private readonly growing = new Map<string, Growing>();

  constructor(
    private readonly pool: Pool,
    private readonly options: TriageOptions,
  ) {}

  add(failed: Failed): void {
    const { verdict, situations } = failed.explanation;
    const key = groupKey(failed.explanation);
    const group = this.growing.get(key) ?? {
      cases: { violation: 0, limitation: 0 },
      lowest: Number.POSITIVE_INFINITY,
      samples: [],
    };
    this.growing.set(key, group);
    group.cases[verdict] += 1;
    const rank = createHash('sha256').update(`${key} ${situations}`).digest().readUInt32BE();
    if (rank >= group.lowest) return;
    group.lowest = rank;
    group.samples.push(
      this.pool.use(async (lane) => {
        const shrunk = await minimise(lane, failed, this.options.signal);
        if ('error' in shrunk) return { ...shrunk, verdict };
        const sample = sampleOf(shrunk, lane.profile, this.options.folder, rank);
        this.ids.add(sample.finding.id);
        if (!this.options.signal.aborted) this.options.onFinding?.(sample.finding);
        return sample;
      }),
    );
  }

  /** Shrinks queue for the same lanes as the search does. */
  async ready(): Promise<void> {}

  async groups(): Promise<Group[]> {
    const groups: Group[] = [];
    for (const [key, { cases, samples: pending }] of this.growing) {
      const outcomes = await Promise.all(pending);
      const samples = outcomes.filter((outcome) => 'finding' in outcome);
      const lost = outcomes.filter((outcome) => 'error' in outcome);
      if (samples.length > 0) {
        for (const failure of lost) this.options.onLost?.(failure.verdict, failure.error);
        groups.push({ key, cases: cases.violation + cases.limitation - lost.length, samples });
      } else if (lost[0]) {
        // Every sample ended in an error, so the other failures of the group are unverified, and count as errors too.
        for (const verdict of ['violation', 'limitation'] as const)
          for (let left = cases[verdict]; left > 0; left--) this.options.onLost?.(verdict, lost[0].error);
      }
    }
    return groups;
  }
}
