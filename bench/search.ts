/** What a search covers, and where its time goes. */
import { parseArgs } from 'node:util';
import type { Coverage } from '../reports/results/combinations.js';
import { type SearchResult, search } from '../runner/search/search.js';
import { Tally } from '../runner/search/tally.js';
import { DEFAULT_CASES } from '../runner/settings.js';
import { Pool } from '../runner/targets/pool.js';
import type { Target } from '../runner/targets/target.js';
import { SUITES } from '../suites/registry.js';
import { embeddedDatabase, NO_TRIAGE, note, printTable, seconds, withTarget } from './common.js';

const { values } = parseArgs({
  options: {
    orm: { type: 'string', multiple: true, default: ['mikro-orm', 'typeorm', 'hibernate', 'sqlalchemy'] },
    seed: { type: 'string', default: '1' },
    time: { type: 'string', default: '120' },
  },
});
const JOBS = 2;

function percent(part = 0, whole = 1): string {
  return `${((100 * part) / whole).toFixed(1)}%`;
}

function share(coverage: Coverage | undefined, kind: keyof Coverage): string {
  return percent(coverage?.[kind].covered, coverage?.[kind].of);
}

async function searched(
  target: Target,
  isTimed: boolean,
): Promise<SearchResult & { tally: Tally; time: number }> {
  const pool = await Pool.open(target, JOBS);
  const [tally, start] = [new Tally(), performance.now()];

  const options = {
    recipes: SUITES,
    seed: Number(values.seed),
    cases: isTimed ? Number.POSITIVE_INFINITY : DEFAULT_CASES,
    deadline: isTimed ? Date.now() + 1000 * Number(values.time) : Number.POSITIVE_INFINITY,
    folder: '',
    signal: new AbortController().signal,
    onProgress() {},
  };
  try {
    const result = await search(pool, tally, options, isTimed ? undefined : NO_TRIAGE);
    return { ...result, tally, time: seconds(start) };
  } finally {
    await pool.close();
  }
}

const rows = [
  [
    'ORM',
    'Pairs by default',
    'Cases',
    'Triples',
    'Findings',
    'Time spent shrinking',
    'Cases at a known finding',
    'Errors',
  ],
];
for (const orm of values.orm) {
  await withTarget(orm, embeddedDatabase(orm), async (target) => {
    const counted = await searched(target, false);
    const { combinations, findings, shrinking, tally, time } = await searched(target, true);
    const { violation, limitation, error } = tally.verdicts;
    rows.push([
      orm,
      share(counted.combinations, 'pairs'),
      `${tally.cases}`,
      share(combinations, 'triples'),
      `${findings.length}`,
      percent(shrinking, 1000 * time * JOBS),
      percent(violation + limitation - findings.length, tally.cases),
      `${error}`,
    ]);
    note(rows.at(-1)?.join(' | ') ?? '');
  });
}
printTable(rows, `All but the first figure are of a run of ${values.time} s.`);
