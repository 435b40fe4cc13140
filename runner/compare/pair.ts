/** A lane of each side. It plays one scenario on both at once, and says how they differ. */
import { type Contrast, kindOf } from '../../oracle/compare/change.js';
import { type Divergence, divergenceOf, REWRITES } from '../../oracle/compare/divergence.js';
import { predict } from '../../oracle/predict.js';
import type { Judgement } from '../../oracle/verdict.js';
import type { Scenario, Step } from '../../scenario/format.js';
import { commits, withCommit } from '../../scenario/step-names.js';
import { problemsOf } from '../../scenario/validation/scenario.js';
import { examine } from '../play/examine.js';
import type { Playthrough } from '../play/play-through.js';
import type { Lane, Unplayed } from '../targets/lane.js';

export type Both<T> = [old: T, now: T];

export interface PairPlay {
  plays: Both<Playthrough>;
  divergence?: Divergence;
}

/** A contrast, with what was seen of each side. */
export interface ObservedContrast extends Contrast {
  plays: Both<Playthrough>;
}

/** A side that errs by chance one time in two passes this many plays once in 16 times. */
const REPEATS = 4;

export class Pair {
  constructor(readonly lanes: Both<Lane>) {}

  get outage(): string | undefined {
    return this.lanes.find((lane) => lane.outage)?.outage;
  }

  afresh(): this {
    for (const lane of this.lanes) lane.afresh();
    return this;
  }

  async play(scenario: Scenario): Promise<PairPlay | Unplayed> {
    for (const { profile } of this.lanes) {
      const prediction = predict(scenario, profile);
      if (!prediction.supported) return { verdict: 'unsupported', reason: prediction.reason };
    }
    const [old, now] = await this.onBoth((lane) => lane.playThrough(scenario));
    if ('verdict' in old) return old;
    if ('verdict' in now) return now;
    return { plays: [old, now], divergence: divergenceOf(scenario, old, now) };
  }

  /** Nothing where the sides agree, or differ in another way than `way`. */
  async contrast(scenario: Scenario, way?: string): Promise<ObservedContrast | undefined> {
    const played = await this.play(scenario);
    if ('verdict' in played || (way !== undefined && played.divergence?.way !== way)) return undefined;
    return this.judge(scenario, played);
  }

  /** The steps after a difference are left out, since a verdict on them would be a verdict on something else. */
  async contrastAt(scenario: Scenario, played: PairPlay): Promise<ObservedContrast | undefined> {
    const { divergence } = played;
    if (!divergence) return undefined;
    const upTo = scenario.steps.slice(0, divergence.step + 1);
    const cut = { ...scenario, steps: divergence.seen || commits(upTo.at(-1)) ? upTo : withCommit(upTo) };
    const isShorter = divergence.step < scenario.steps.length - 1 && problemsOf(cut).length === 0;
    return (isShorter ? await this.contrast(cut, divergence.way) : undefined) ?? this.judge(scenario, played);
  }

  /** What only the harness's last checks have seen becomes steps, which a reader sees and an exported test plays. */
  async withChecksWritten(found: ObservedContrast): Promise<ObservedContrast> {
    const { scenario, divergence, plays } = found;
    if (divergence.step <= scenario.steps.length) return found;
    const longest = plays.reduce((a, b) => (a.steps.length < b.steps.length ? b : a));
    const checks = longest.steps.slice(scenario.steps.length + 1, divergence.step + 1) as Step[];
    const opening = checks.filter(({ op }) => op === 'reopen');
    const shortest = [
      checks.slice(-1),
      [...opening, ...checks.slice(-1)],
      [...opening, ...checks.slice(-2)],
      checks,
    ];
    for (const steps of shortest) {
      const written = { ...scenario, steps: [...scenario.steps, ...steps] };
      const again =
        problemsOf(written).length === 0 ? await this.contrast(written, divergence.way) : undefined;
      if (again && (kindOf(again) === kindOf(found) || kindOf(found) === 'change')) return again;
    }
    return found;
  }

  /** Whether each side repeats its own outcome, on new tables too. */
  async repeats({ scenario, plays }: ObservedContrast): Promise<boolean> {
    for (let turn = 0; turn < REPEATS; turn++) {
      const again = await (turn % 2 === 0 ? this.afresh() : this).play(scenario);
      if ('verdict' in again || !again.divergence) return false;
      if (again.plays.some((play, side) => divergenceOf(scenario, plays[side] ?? play, play))) return false;
    }
    return true;
  }

  private async judge(
    scenario: Scenario,
    { plays, divergence }: PairPlay,
  ): Promise<ObservedContrast | undefined> {
    if (!divergence) return undefined;
    const [old, now] = await this.onBoth(
      async (lane): Promise<Judgement> => (await examine(lane, scenario)).judgement,
    );
    if (old.verdict === 'error' || now.verdict === 'error') return undefined;
    const found = { scenario, divergence, plays, old, new: now };
    return REWRITES.includes(divergence.way) && kindOf(found) === 'change' ? undefined : found;
  }

  private onBoth<T>(task: (lane: Lane) => Promise<T>): Promise<Both<T>> {
    return Promise.all([task(this.lanes[0]), task(this.lanes[1])]);
  }
}
