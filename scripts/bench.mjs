// Builds the benchmarks, which are no part of the package, and runs the one that is named.
import { spawnSync } from 'node:child_process';

const BENCHMARKS = {
  recall: 'recall',
  compare: 'compare',
  faults: 'faults',
  coverage: 'coverage',
  verdicts: 'verdicts',
  suites: 'suites',
  search: 'search',
  sample: 'sample',
  defects: 'defects',
  gate: 'gate',
  speed: 'speed/main',
  footprint: 'footprint',
};

const [name = '', ...flags] = process.argv.slice(2);
if (!Object.hasOwn(BENCHMARKS, name)) {
  console.error(`Name a benchmark: npm run bench -- ${Object.keys(BENCHMARKS).join(' | ')}`);
  process.exit(2);
}
const steps = [
  ['scripts/setup.mjs'],
  ['node_modules/typescript/bin/tsc', '-p', 'bench'],
  [`build/bench/${BENCHMARKS[name]}.js`, ...flags],
];
for (const args of steps) {
  const { status } = spawnSync(process.execPath, args, { stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}
