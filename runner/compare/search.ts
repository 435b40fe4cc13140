/** Plays given and generated cases on both sides, and hands the differences on. */

import { BATCH_SIZE } from '../../generators/batch.js';
import { batchesOf } from '../../generators/schedule.js';
import { REWRITES } from '../../oracle/compare/divergence.js';
import type { Comparison } from '../../reports/compare/format.js';
import type { Scenario } from '../../scenario/format.js';
import type { ScenarioFile } from '../replay.js';
import { playBatch } from '../search/batch.js';
import type { SearchOptions } from '../search/search.js';
import { batchAt } from '../search/shard.js';
import { Tally } from '../search/tally.js';
import { unplayed } from '../targets/lane.js';
import type { CaseDifference, Changes } from './changes.js';
import type { Pair } from './pair.js';
import { onPairs, type Sides } from './pairs.js';

type Cases = Required<Pick<SearchOptions, 'recipes' | 'seed' | 'cases' | 'shard' | 'deadline'>>;

export class Search {
  private readonly unplayed = new Tally();
  private readonly writes = { old: 0, new: 0 };
  private same = 0;
  private different = 0;
  private unstable = 0;

  constructor(
    private readonly pairs: Sides['pairs'],
    private readonly changes: Changes,
    private readonly signal: AbortSignal,
    private readonly onProgress: (cases: number) => void,
  ) {}

  get cases(): number {
    return this.same + this.different + this.unstable + this.unplayed.cases;
  }

  /** Why the sides cannot go on. */
  get failure(): string | undefined {
    const { errors, verdicts } = this.unplayed.summary();
    const isBroken = verdicts.error >= 3 * BATCH_SIZE && verdicts.error > this.same + this.different;
    return this.pairs.find(({ outage }) => outage)?.outage ?? (isBroken ? errors[0]?.message : undefined);
  }

  async playFiles(files: ScenarioFile[]): Promise<void> {
    const found = await onPairs(this.pairs, files, async (pair, { file, scenario }) =>
      (await this.playCase(pair.afresh(), scenario)).map((difference) => ({ ...difference, file })),
    );
    await this.changes.add(found.flat());
  }

  async playGenerated({ recipes, seed, cases, shard, deadline }: Cases): Promise<void> {
    const [old, now] = this.pairs[0].lanes;
    const cannot = { ...old.profile.cannot, ...now.profile.cannot };
    const refuses = [old, now].flatMap(({ profile }) => profile.refuses ?? []);
    const profile = { ...now.profile, cannot, refuses };
    const batchOf = batchesOf(recipes, {
      seed,
      profile,
      learns: Number.isFinite(deadline),
      keepsOpenCases: true,
    });
    const check = (pair: Pair, batch: number): Promise<CaseDifference[][]> =>
      playBatch(batch, cases, batchOf(batch), this.playCase.bind(this, pair.afresh()), this.signal);
    for (let turn = 0; recipes.length > 0; turn += this.pairs.length) {
      const batches = this.pairs
        .map((_, job) => batchAt(shard, turn + job))
        .filter((batch) => batch * BATCH_SIZE < cases);
      if (batches.length === 0 || this.signal.aborted || this.failure || (turn > 0 && Date.now() >= deadline))
        return;
      await this.changes.add((await onPairs(this.pairs, batches, check)).flat(2));
    }
  }

  summary(): Pick<Comparison, 'cases' | 'outcomes' | 'unsupported' | 'errors' | 'writes'> {
    const { verdicts, unsupported, errors } = this.unplayed.summary();
    const outcomes = {
      same: this.same,
      different: this.different - this.changes.unstable,
      unstable: this.unstable + this.changes.unstable,
      unsupported: verdicts.unsupported,
      error: verdicts.error,
    };
    return { cases: this.cases, outcomes, unsupported, errors, writes: { ...this.writes } };
  }

  private async playCase(pair: Pair, scenario: Scenario): Promise<CaseDifference[]> {
    if (this.signal.aborted) return [];
    const played = await pair.play(scenario);
    const found = 'verdict' in played ? undefined : await pair.contrastAt(scenario, played);
    if (this.signal.aborted) return [];
    if ('verdict' in played) {
      this.unplayed.add(unplayed(played));
    } else if (found) {
      this.different += 1;
    } else if (played.divergence && !REWRITES.includes(played.divergence.way)) {
      this.unstable += 1;
    } else {
      const [old = 0, now = 0] = played.plays.map(
        ({ snapshots }) => snapshots.flatMap(({ writes }) => writes).length,
      );
      this.writes.old += old;
      this.writes.new += now;
      this.same += 1;
    }
    this.onProgress(this.cases);
    return found ? [{ found }] : [];
  }
}
