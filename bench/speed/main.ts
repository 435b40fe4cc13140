/** Cases a second under the harness, against the same calls in a bare loop. */

import { parseArgs } from 'node:util';
import { search } from '../../runner/search/search.js';
import { Tally } from '../../runner/search/tally.js';
import { Lane } from '../../runner/targets/lane.js';
import { Pool } from '../../runner/targets/pool.js';
import type { Target } from '../../runner/targets/target.js';
import { type Failed, minimise } from '../../runner/triage/minimise.js';
import type { Triage } from '../../runner/triage/triage.js';
import { SUITES } from '../../suites/registry.js';
import { median, NO_TRIAGE, note, printTable, seconds, withTarget } from '../common.js';
import { playBare } from './bare.js';
import { type Case, recording, tapeOf } from './tape.js';

const { values } = parseArgs({
  options: {
    orm: { type: 'string', multiple: true, default: ['mikro-orm', 'typeorm', 'hibernate'] },
    db: { type: 'string', multiple: true, default: ['sqlite', 'postgres'] },
    cases: { type: 'string', default: '1500' },
  },
});
const cases = Number(values.cases);
const { signal } = new AbortController();
const SHRINKS = 7;

/** Generation, play and judgement are timed. Shrinking is timed apart. */
async function timed(target: Target): Promise<{ rate: number; failures: Failed[] }> {
  const failures: Failed[] = [];
  const triage: Triage = { ...NO_TRIAGE, add: (failed) => failures.push(failed) };
  const pool = await Pool.open(target, 1);
  try {
    const start = performance.now();
    const options = {
      recipes: SUITES,
      seed: 1,
      cases,
      deadline: Number.POSITIVE_INFINITY,
      folder: '',
      signal,
      onProgress() {},
    };
    await search(pool, new Tally(), options, triage);
    return { rate: cases / seconds(start), failures };
  } finally {
    await pool.close();
  }
}

async function shrinkTimes(target: Target, failures: Failed[]): Promise<number[]> {
  const lane = await Lane.open(target);
  const times: number[] = [];
  for (const failed of failures.filter((_, index) => index % Math.ceil(failures.length / SHRINKS) === 0)) {
    const start = performance.now();
    await minimise(lane, failed, signal);
    times.push(seconds(start));
  }
  await lane.close();
  return times;
}

const rows: (string | number)[][] = [['Target', 'Floor', 'One job', 'Of the floor', 'Shrinking']];
for (const orm of values.orm) {
  for (const db of values.db) {
    await withTarget(orm, db, async (target) => {
      const played: Case[] = [];
      const { rate, failures } = await timed(recording(target, played));
      const floor = cases / (await playBare(orm, target.server, tapeOf(played)));
      const shrinking = await shrinkTimes(target, failures);
      rows.push([
        `${orm} on ${db}`,
        ...[floor, rate].map((one) => one.toFixed(0)),
        (rate / floor).toFixed(2),
        shrinking.length > 0 ? `${median(shrinking).toFixed(1)} s` : '',
      ]);
      note(rows.at(-1)?.join(' | ') ?? '');
    });
  }
}
printTable(rows, `The first two figures are cases a second, over ${cases} cases.`);
