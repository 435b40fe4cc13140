/**
 * Shrinks the failures that no finding so far explains. One that looks like an earlier one is shrunk only while there is
 * time to spare. That leaves most of the time to the search, but what a shard shrinks then depends on its cases.
 */

import { openingWords } from '../../base/text.js';
import { explains, groupKey } from '../../oracle/sameness/signature.js';
import type { Explanation } from '../../oracle/verdict.js';
import type { Finding, Group } from '../../reports/results/format.js';
import type { Pool } from '../targets/pool.js';
import { type Failed, type Lost, minimise, sampleOf } from './minimise.js';
import type { Triage, TriageOptions } from './triage.js';

const MAX_WAITING = 3;

/** The share of the lanes' time up to which failures are shrunk although they look like earlier ones. */
const SPARE_TIME = 0.15;

/** A failure as it looks before it is shrunk. */
function looksOf(explanation: Explanation): string {
  return `${groupKey(explanation)} ${openingWords(explanation.failure?.message ?? '')}`;
}

export class AdaptiveTriage implements Triage {
  readonly ids = new Set<string>();
  private readonly found = new Map<string, Group>();
  /** Each failure waits for those before it, so that the outcome does not depend on which shrink ends first. */
  private queue: Promise<void> = Promise.resolve();
  private readonly waiting = new Set<Failed>();
  /** The finding at which the latest failure with these looks has ended. */
  private readonly endings = new Map<string, string>();
  private readonly start = performance.now();

  spent = 0;

  constructor(
    private readonly pool: Pool,
    private readonly options: TriageOptions,
    private readonly known?: Failed[],
  ) {
    for (const entry of known ?? []) this.keep(entry, 0);
  }

  add(failed: Failed): void {
    if (this.putDown(failed)) return;
    const shrink = (): Promise<Failed | Lost> =>
      this.pool.use((lane) => {
        const start = performance.now();
        return minimise(lane, failed, this.options.signal).finally(() => {
          this.spent += performance.now() - start;
        });
      });
    // Only a finding with its symptom can explain a failure, so one that has no such failure ahead of it need not wait.
    const { symptom } = failed.explanation;
    const isAlone = [...this.waiting].every(({ explanation }) => explanation.symptom !== symptom);
    const early = isAlone ? shrink() : undefined;
    this.waiting.add(failed);
    this.queue = this.queue.then(async () => {
      // An interrupted run must not report, or add to a baseline, a failure that is half shrunk.
      if (!this.options.signal.aborted && (early || !this.putDown(failed))) {
        const shrunk = await (early ?? shrink());
        if ('error' in shrunk) this.options.onLost?.(failed.explanation.verdict, shrunk.error);
        const finding = 'error' in shrunk || this.options.signal.aborted ? undefined : this.keep(shrunk, 1);
        if (finding && !finding.flaky) this.endings.set(looksOf(failed.explanation), finding.id);
        if (finding) this.options.onFinding?.(finding);
      }
      await early;
      this.waiting.delete(failed);
    });
  }

  async ready(): Promise<void> {
    if (this.waiting.size > MAX_WAITING * this.pool.lanes.length) await this.queue;
  }

  async groups(): Promise<Group[]> {
    await this.queue;
    return [...this.found.values()];
  }

  private putDown({ explanation }: Failed): boolean {
    const group =
      [...this.found.values()].find(({ samples }) =>
        samples.some(({ finding }) => !finding.flaky && explains(finding, explanation)),
      ) ?? this.lookAlike(explanation);
    if (group) group.cases += 1;
    return !!group;
  }

  /** A gate must tell each failure from those of its baseline, whatever that costs. */
  private lookAlike(explanation: Explanation): Group | undefined {
    const elapsed = (performance.now() - this.start) * this.pool.lanes.length;
    if (this.known || this.spent < SPARE_TIME * elapsed) return undefined;
    return this.found.get(this.endings.get(looksOf(explanation)) ?? '');
  }

  private keep(failed: Failed, cases: number): Finding {
    const sample = sampleOf(failed, this.pool.lanes[0].profile, this.options.folder);
    const key = sample.finding.id;
    const group = this.found.get(key);
    const isSettled = group?.samples.some(({ finding }) => !finding.flaky);
    const samples = group && isSettled ? group.samples : [sample];
    this.found.set(key, { key, cases: (group?.cases ?? 0) + cases, samples });
    this.ids.add(key);
    return sample.finding;
  }
}
