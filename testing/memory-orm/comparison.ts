/** Comparisons of two versions of the in-memory ORM. */
import type { Comparisons } from '../../reports/compare/format.js';
import { type CompareOptions, compare } from '../../runner/compare/compare.js';
import { LONG_SUITES } from '../../suites/registry.js';
import type { Fault } from './faults.js';
import { memoryChoice, memorySession } from './session.js';

export function memoryComparison(
  old: Fault | undefined,
  now: Fault | undefined,
  options: Partial<CompareOptions> = {},
): Promise<Comparisons> {
  return compare({
    ...memorySession(),
    sides: [memoryChoice(old), memoryChoice(now)],
    suites: LONG_SUITES,
    files: [],
    seed: 1,
    budget: { cases: 200 },
    ...options,
  });
}
