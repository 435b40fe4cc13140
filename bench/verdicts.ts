/** The verdicts on cases as they are first drawn. A run draws some undecided ones again, which would flatter the oracle. */

import { parseArgs } from 'node:util';
import { ORMS } from '../adapters/orms/registry.js';
import { batchesOf } from '../generators/schedule.js';
import { predict } from '../oracle/predict.js';
import type { Profile } from '../oracle/profile/profile.js';
import { VERDICTS } from '../oracle/verdict.js';
import { Tally } from '../runner/search/tally.js';
import { Lane } from '../runner/targets/lane.js';
import type { Scenario } from '../scenario/format.js';
import { LONG_SUITES } from '../suites/registry.js';
import { embeddedDatabase, printTable, trialsOf, withTarget } from './common.js';

const { values } = parseArgs({
  options: {
    orm: { type: 'string', multiple: true, default: ORMS.map(({ name }) => name) },
    cases: { type: 'string', default: '2000' },
    seed: { type: 'string', default: '1' },
  },
});

/** Whether the specification or the manual forbids the program, or calls it not portable. */
function endsForbidden(scenario: Scenario, profile: Profile): boolean {
  const prediction = predict(scenario, profile);
  const outcomes = prediction.supported ? prediction.checkpoints.flatMap(({ permitted }) => permitted) : [];
  return outcomes.some((outcome) => outcome.kind === 'open' && outcome.latitude.isForbidden);
}

const rows: (string | number)[][] = [['ORM', ...VERDICTS, 'unspecified and forbidden']];
for (const orm of values.orm) {
  await withTarget(orm, embeddedDatabase(orm), async (target) => {
    const lane = await Lane.open(target);
    const batches = batchesOf(LONG_SUITES, {
      seed: Number(values.seed),
      profile: lane.profile,
      keepsOpenCases: true,
    });
    const tally = new Tally();
    let forbidden = 0;
    for await (const trial of trialsOf(lane, batches, Number(values.cases))) {
      tally.add(trial);
      if (trial.judgement.verdict === 'unspecified' && endsForbidden(trial.scenario, lane.profile))
        forbidden++;
    }
    await lane.close();
    rows.push([
      `${orm} ${lane.orm.version}`,
      ...VERDICTS.map((verdict) => tally.verdicts[verdict]),
      forbidden,
    ]);
  });
}
printTable(rows);
