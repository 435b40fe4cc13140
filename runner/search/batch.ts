import { setImmediate as nextTurn } from 'node:timers/promises';
import { BATCH_SIZE } from '../../generators/batch.js';
import type { Scenario } from '../../scenario/format.js';

/** Plays a batch's cases in turn, until `make` has none. The next one is made once this one's request has gone out, while the worker is busy. */
export async function playBatch<Result>(
  batch: number,
  cases: number,
  make: (offset: number) => Scenario | undefined,
  play: (scenario: Scenario, index: number) => Promise<Result>,
  signal: AbortSignal,
): Promise<Result[]> {
  const first = batch * BATCH_SIZE;
  const size = Math.min(BATCH_SIZE, cases - first);
  const results: Result[] = [];
  for (let scenario: Scenario | undefined = make(0); scenario; ) {
    const ahead = nextTurn(results.length + 1).then((offset) => (offset < size ? make(offset) : undefined));
    const [result, next]: [Result, Scenario | undefined] = await Promise.all([
      play(scenario, first + results.length),
      ahead,
    ]);
    if (signal.aborted) break;
    results.push(result);
    scenario = next;
  }
  return results;
}
