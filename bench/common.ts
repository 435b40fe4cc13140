/** What the benchmarks share: their arguments, their targets and their tables. */

import { availableParallelism, cpus } from 'node:os';
import { databaseSource } from '../adapters/databases/registry.js';
import { ormChoice } from '../adapters/orms/choice.js';
import { ORMS } from '../adapters/orms/registry.js';
import { BATCH_SIZE } from '../generators/batch.js';
import type { Batches } from '../generators/schedule.js';
import { markdownTable } from '../reports/text/markdown.js';
import type { Lane, Trial } from '../runner/targets/lane.js';
import { prepareTarget, type Target } from '../runner/targets/target.js';
import type { Triage } from '../runner/triage/triage.js';
import type { Scenario } from '../scenario/format.js';

export function note(message: string): void {
  process.stderr.write(`${message}\n`);
}

/** The database that needs no server: SQLite, or H2 for an ORM that cannot use it. */
export function embeddedDatabase(orm: string): string {
  return ORMS.find(({ name }) => name === orm)?.cannotUse?.sqlite ? 'h2' : 'sqlite';
}

export async function withTarget<T>(
  orm: string,
  db: string,
  use: (target: Target) => Promise<T>,
): Promise<T> {
  const server = await databaseSource(db).start(note);
  try {
    return await use(await prepareTarget(ormChoice(orm), server, note));
  } finally {
    await server.stop();
  }
}

/** Shrinks nothing. */
export const NO_TRIAGE: Triage = { ids: new Set(), add() {}, ready: async () => {}, groups: async () => [] };

/** Plays a run's first cases in their order, and shrinks nothing. */
export async function* trialsOf(
  lane: Lane,
  batches: Batches,
  cases: number,
): AsyncIterable<Trial & { scenario: Scenario }> {
  for (let batch = 0; batch * BATCH_SIZE < cases; batch++) {
    const caseAt = batches(batch);
    lane.afresh();
    for (let offset = 0; offset < BATCH_SIZE; offset++) {
      const scenario = caseAt(offset);
      yield { ...(await lane.trial(scenario)), scenario };
    }
  }
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] ?? Number.NaN) + (sorted[Math.ceil(middle)] ?? Number.NaN)) / 2;
}

export function seconds(since: number): number {
  return (performance.now() - since) / 1000;
}

export function printTable(rows: (string | number)[][], ...remarks: string[]): void {
  const machine = `${availableParallelism()} cores of ${cpus()[0]?.model}, Node ${process.versions.node}`;
  process.stdout.write(
    `${[markdownTable(rows.map((row) => row.map(String))), ...remarks, machine].join('\n\n')}\n`,
  );
}
