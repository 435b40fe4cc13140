/** Whole runs on the in-memory ORM, for tests of what lies above the lanes. */
import type { Results } from '../../reports/results/format.js';
import { type RunOptions, run } from '../../runner/run.js';
import type { Session } from '../../runner/targets/session.js';
import { LONG_SUITES } from '../../suites/registry.js';
import { memoryServer } from './database/database.js';
import type { Fault } from './faults.js';
import { memoryTarget } from './target.js';

/** The release `FAULT` of this ORM has that fault. */
export function memoryChoice(fault?: Fault): RunOptions['orms'][number] {
  const orm = { name: 'memory', version: '1.0.0', install: () => Promise.reject(new Error('not installed')) };
  return {
    orm,
    release: { kind: 'published', wanted: fault ?? '' },
    settings: {},
    label: `memory@${fault ?? 'correct'}`,
  };
}

export function memorySession(): Omit<Session, 'orms'> & Pick<RunOptions, 'onProgress'> {
  return {
    databases: [{ label: 'memory', secrets: [], start: async () => memoryServer() }],
    prepare: async ({ release }) =>
      memoryTarget(('wanted' in release && (release.wanted as Fault)) || undefined),
    jobs: 1,
    signal: new AbortController().signal,
    notify() {},
    onProgress() {},
  };
}

export function memoryRun(fault: Fault | undefined, options: Partial<RunOptions> = {}): Promise<Results> {
  return run({
    ...memorySession(),
    orms: [memoryChoice(fault)],
    suites: LONG_SUITES,
    catalogue: [],
    seed: 1,
    budget: { cases: 200 },
    ...options,
  });
}
