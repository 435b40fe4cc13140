/** The verdicts on cases as they are first drawn. A run draws some undecided ones again, which would flatter the oracle. */
import { parseArgs } from 'node:util';
import { ORMS } from '../adapters/orms/registry.js';
import { BATCH_SIZE, batchOf } from '../generators/batch.js';
import { within } from '../generators/recipe.js';
import { VERDICTS } from '../oracle/verdict.js';
import { Tally } from '../runner/search/tally.js';
import { Lane } from '../runner/targets/lane.js';
import { SUITES } from '../suites/registry.js';
import { printTable, withTarget } from './common.js';

const { values } = parseArgs({
  options: {
    orm: { type: 'string', multiple: true, default: ORMS.map(({ name }) => name) },
    cases: { type: 'string', default: '2000' },
    seed: { type: 'string', default: '1' },
  },
});

const rows: (string | number)[][] = [['ORM', ...VERDICTS]];
for (const orm of values.orm) {
  const db = ORMS.find(({ name }) => name === orm)?.cannotUse?.sqlite ? 'h2' : 'sqlite';
  await withTarget(orm, db, async (target) => {
    const lane = await Lane.open(target);
    const recipes = SUITES.map((suite) => within(suite, lane.profile));
    const tally = new Tally();
    for (let batch = 0; batch * BATCH_SIZE < Number(values.cases); batch++) {
      const caseAt = batchOf(recipes, Number(values.seed), batch);
      lane.afresh();
      for (let offset = 0; offset < BATCH_SIZE; offset++) tally.add(await lane.trial(caseAt(offset)));
    }
    await lane.close();
    rows.push([`${orm} ${lane.orm.version}`, ...VERDICTS.map((verdict) => tally.verdicts[verdict])]);
  });
}
printTable(rows);
