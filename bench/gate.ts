/** How often a gate with a new seed passes on the very releases that its baseline was made on. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { breachesOf, readBaseline, run } from '../api/index.js';
import { note, printTable } from './common.js';

const { values } = parseArgs({ options: { jobs: { type: 'string' }, keep: { type: 'string' } } });
const folder = mkdtempSync(join(tmpdir(), 'flushcheck-gate-'));
const baseline = values.keep ?? join(folder, 'baseline.yaml');
const common = { baseline, notify: note, ...(values.jobs && { jobs: Number(values.jobs) }) };
const rows: (string | number)[][] = [['Seed', 'Time', 'Cases', 'Findings outside the baseline']];
let quiet = 0;
for (let seed = 0; seed <= 10; seed++) {
  const time = seed === 0 ? '10m' : '1m';
  const results = await run({ ...common, seed, time, updateBaseline: seed === 0 });
  const broken = results.targets.find(({ failure }) => failure);
  if (broken) throw new Error(broken.failure);
  const breaches = breachesOf(results).map(({ id, target }) => `${target.orm.name} ${id}`);
  const cases = results.targets.map((target) => target.cases).join(' + ');
  rows.push([
    seed,
    time,
    cases,
    seed === 0 ? `${readBaseline(baseline).length}, which make it` : breaches.join(', ') || 'none',
  ]);
  note(
    [
      ...(rows.at(-1) ?? []),
      ...results.targets.flatMap(({ errors }) => errors.map(({ message }) => message)),
    ].join(' | '),
  );
  if (seed > 0 && breaches.length === 0) quiet++;
}
rmSync(folder, { recursive: true });
printTable(rows, `${quiet} of 10 runs pass`);
