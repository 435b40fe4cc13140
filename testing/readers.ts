/** The four readers of files, each with a sound sample. */
import { readBaseline } from '../reports/baseline/format.js';
import { readResults } from '../reports/results/read.js';
import { readConfig } from '../runner/config.js';
import { readScenario } from '../scenario/read.js';
import { loser, moveScenario, resultsOf } from './results.js';

const entry = { id: 'orphan-removal/moved/row-lost', orm: 'typeorm', database: 'sqlite', reason: 'déjà vu' };

export const READERS: Record<string, { read(file: string): unknown; sample: object }> = {
  scenario: { read: readScenario, sample: moveScenario('déplacé', 'red') },
  config: {
    read: readConfig,
    sample: {
      format: 1,
      orms: ['typeorm@1.1.4', 'mikro-orm,useBatchInserts=false'],
      databases: ['sqlite', 'postgres://me:hunter2@db.invalid:5432/db?sslmode=require'],
      suites: ['cascade'],
      seed: 7,
      time: '1m30s',
      baseline: 'déjà.yaml',
    },
  },
  baseline: { read: readBaseline, sample: { format: 1, findings: [{ ...entry, scenario: moveScenario() }] } },
  results: { read: readResults, sample: resultsOf([loser('baker@2', 'sqlite', { sql: ["SELECT 'é'"] })]) },
};
