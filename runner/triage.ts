/** Decides which failures of a search are shrunk. */
import { createHash } from 'node:crypto';
import type { Finding, Group, Sample } from '../reports/results.js';
import { type Failed, minimise, sampleOf } from './minimise.js';
import type { Pool } from './pool.js';

export interface Triage {
  /** The ids of the findings so far. */
  readonly ids: ReadonlySet<string>;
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
}

interface Growing {
  cases: number;
  lowest: number;
  samples: Promise<Sample>[];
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
    const { rule, reasons, symptom, situations } = failed.explanation;
    // Before shrinking, most circumstances are accidents, so the group goes by the weightiest reason.
    const key = `${rule} ${reasons[0]?.situation} ${symptom}`;
    const group = this.growing.get(key) ?? { cases: 0, lowest: Number.POSITIVE_INFINITY, samples: [] };
    this.growing.set(key, group);
    group.cases += 1;
    const rank = createHash('sha256').update(`${key} ${situations}`).digest().readUInt32BE();
    if (rank >= group.lowest) return;
    group.lowest = rank;
    group.samples.push(
      this.pool.use(async (lane) => {
        const sample = sampleOf(
          await minimise(lane, failed, this.options.signal),
          lane.profile,
          this.options.folder,
          rank,
        );
        this.ids.add(sample.finding.id);
        if (!this.options.signal.aborted) this.options.onFinding?.(sample.finding);
        return sample;
      }),
    );
  }

  /** Shrinks queue for the same lanes as the search does. */
  async ready(): Promise<void> {}

  groups(): Promise<Group[]> {
    return Promise.all(
      [...this.growing].map(async ([key, { cases, samples }]) => ({
        key,
        cases,
        samples: await Promise.all(samples),
      })),
    );
  }
}
