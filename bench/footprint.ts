/** The time to a first verdict and to a first defect, the memory of a long run, and how `merge` and `report` grow. Linux only. */

import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { execa } from 'execa';
import { merge, type Results, readResults, report } from '../api/index.js';
import { PACKAGE_ROOT } from '../base/package-root.js';
import { printTable, seconds } from './common.js';

const { values } = parseArgs({ options: { time: { type: 'string', default: '15' } } });
const folder = mkdtempSync(join(tmpdir(), 'flushcheck-footprint-'));

/** In MiB, with all descendants. A process may end while it is read. */
function residentOf(pid: string): number {
  try {
    const own = Number(/^VmRSS:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0) / 1024;
    const children = readdirSync(`/proc/${pid}/task`).flatMap((task) =>
      readFileSync(`/proc/${pid}/task/${task}/children`, 'utf8').split(' ').filter(Boolean),
    );
    return children.reduce((sum, child) => sum + residentOf(child), own);
  } catch {
    return 0;
  }
}

async function measured(...flags: string[]): Promise<{ time: number; peak: number; firstLine?: number }> {
  const start = performance.now();
  const child = execa(process.execPath, [
    join(PACKAGE_ROOT, 'dist', 'cli', 'main.js'),
    'run',
    '--seed',
    '1',
    '--jobs',
    '2',
    '--out',
    folder,
    ...flags,
  ]);
  let firstLine: number | undefined;
  child.stderr.on('data', (text) => {
    if (/^found in /m.test(`${text}`)) firstLine ??= seconds(start);
  });
  let peak = 0;
  const timer = setInterval(() => {
    peak = Math.max(peak, residentOf(`${child.pid}`));
  }, 200);
  await child.finally(() => clearInterval(timer));
  return { time: seconds(start), peak, firstLine };
}

/** The same target under other names. */
function copies(results: Results, count: number): Results[] {
  return Array.from({ length: count }, (_, index) => ({
    ...results,
    targets: results.targets.map((target) => ({
      ...target,
      orm: { ...target.orm, version: `1.0.${index}` },
      arguments: { ...target.arguments, orm: `orm@1.0.${index}` },
    })),
  }));
}

const rows: string[][] = [['Measure', 'Figure']];
for (const orm of ['mikro-orm', 'typeorm']) {
  await measured('--orm', orm, '--cases', '1');
  rows.push([
    `A whole run of one case, ${orm}`,
    `${(await measured('--orm', orm, '--cases', '1')).time.toFixed(1)} s`,
  ]);
}
const { firstLine } = await measured('--cases', '100');
rows.push(["The first defect's line of a default run", firstLine ? `${firstLine.toFixed(1)} s` : 'none']);
const short = await measured('--orm', 'mikro-orm', '--time', `${values.time}s`);
const long = await measured('--orm', 'mikro-orm', '--time', `${10 * Number(values.time)}s`);
rows.push([
  `Peak memory, mikro-orm, ${values.time} s and ten times that`,
  `${short.peak.toFixed(0)} and ${long.peak.toFixed(0)} MiB: ${(long.peak / short.peak).toFixed(2)} times`,
]);
const results = readResults(folder);
const [few = 0, many = 0] = [4, 40].map((count) => {
  const start = performance.now();
  report([merge(copies(results, count))], join(folder, `report-${count}`));
  return seconds(start);
});
rows.push([
  'Merge and report of 4 targets, and of 40',
  `${few.toFixed(1)} and ${many.toFixed(1)} s: ${(many / few).toFixed(1)} times`,
]);
rmSync(folder, { recursive: true });
printTable(rows);
