import { describe, expect, it } from 'vitest';
import { memoryRun } from '../testing/memory-orm/session.js';
import { memoryTarget } from '../testing/memory-orm/target.js';

const FAULT = 'collection-orphan-kept';
const budget = { cases: 60 };

/** A run in which `strike` is called before each play, with its number and the means to end the server. */
async function runWith(strike, options = {}) {
  const target = memoryTarget(FAULT);
  const seen = { plays: 0, starts: 0 };
  const startWorker = async (connection) => {
    seen.starts++;
    const worker = await target.startWorker(connection);
    const play = async (...args) => {
      await strike(++seen.plays, target.server);
      return worker.play(...args);
    };
    return { ...worker, play };
  };
  const results = await memoryRun(FAULT, {
    budget,
    prepare: async () => ({ ...target, startWorker }),
    ...options,
  });
  return { ...seen, ...results.targets[0], partial: results.partial };
}

describe.each([
  ['without a baseline', {}],
  ['with a baseline', { baseline: [] }],
])('a run %s', async (_, options) => {
  const whole = await runWith(() => {}, options);
  const moments = Array.from({ length: 5 }, (_, index) => Math.ceil(((index + 0.5) * whole.plays) / 5));
  const failures = ({ verdicts }) => verdicts.violation + verdicts.limitation;

  it('reports only what it had settled when the server died, whenever that was', async () => {
    for (const moment of moments) {
      const cut = await runWith((play, server) => play === moment && server.stop(), options);
      expect(cut.failure).toContain('no open store');
      expect(cut.starts).toBe(1);
      for (const { id, flaky, workarounds } of cut.findings) {
        const settled = whole.findings.find((finding) => finding.id === id);
        expect([id, flaky]).toEqual([settled?.id, undefined]);
        expect([undefined, settled.workarounds.length]).toContain(workarounds?.length);
      }
      expect(cut.findings.reduce((sum, { cases }) => sum + cases, 0)).toBe(failures(cut));
      expect(Object.values(cut.verdicts).reduce((sum, count) => sum + count)).toBe(cut.cases);
      expect(cut.errors.reduce((sum, { cases }) => sum + cases, 0)).toBe(cut.verdicts.error);
    }
    expect(whole.findings).not.toEqual([]);
  });
});

it('calls no finding flaky for a worker that died, or a run that was stopped, at its last check', async () => {
  let lastCheck = 0;
  let plays = 0;
  // The last report of progress follows the last shrink, whose last play is that check.
  const onProgress = () => {
    lastCheck = plays;
  };
  const count = (play) => {
    plays = play;
  };
  const whole = await runWith(count, { onProgress, budget: { cases: 40 } });
  const ids = ({ findings }) => findings.map(({ id, flaky }) => [id, flaky]);
  expect(whole.findings).not.toEqual([]);
  const dying = (play) => play === lastCheck && Promise.reject(new Error('killed'));
  expect(ids(await runWith(dying, { budget: { cases: 40 } }))).toEqual(ids(whole));

  const stop = new AbortController();
  const stopping = (play) => {
    if (play < lastCheck) return;
    stop.abort();
    throw new Error('stopped');
  };
  const stopped = await runWith(stopping, { signal: stop.signal, budget: { cases: 40 } });
  expect([stopped.partial, stopped.verdicts.error, ids(stopped)]).toEqual([true, 0, ids(whole)]);
});
