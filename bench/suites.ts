/** How much of each suite the rules decide on each ORM, and whether any case ends as `error`. Nothing is shrunk. */

import { parseArgs } from 'node:util';
import { ORMS } from '../adapters/orms/registry.js';
import { batchesOf } from '../generators/schedule.js';
import { Tally } from '../runner/search/tally.js';
import { Lane } from '../runner/targets/lane.js';
import { SUITES, suiteNamed } from '../suites/registry.js';
import type { Suite } from '../suites/suite.js';
import { embeddedDatabase, note, printTable, trialsOf, withTarget } from './common.js';

const { values } = parseArgs({
  options: {
    orm: { type: 'string', multiple: true, default: ORMS.map(({ name }) => name) },
    suite: { type: 'string', multiple: true, default: SUITES.map(({ name }) => name) },
    db: { type: 'string' },
    cases: { type: 'string', default: '2000' },
    seed: { type: 'string', default: '1' },
  },
});
const suites = values.suite.map(suiteNamed);

/** Plays the cases that a run of this suite alone would draw. */
async function play(lane: Lane, suite: Suite): Promise<Tally> {
  const { profile } = lane;
  const tally = new Tally();
  for await (const trial of trialsOf(
    lane,
    batchesOf([suite], { seed: Number(values.seed), profile }),
    Number(values.cases),
  )) {
    tally.add(trial);
    if (trial.judgement.verdict === 'error')
      note(`error: ${trial.judgement.message}\n${JSON.stringify(trial.scenario)}`);
  }
  return tally;
}

function cell({ cases, verdicts: { conforms, violation, limitation, error } }: Tally): string {
  const decided = `${Math.floor((100 * (conforms + violation + limitation)) / cases)}%`;
  return error > 0 ? `${decided}, error in ${error}` : decided;
}

const rows = [['Target', ...values.suite]];
for (const orm of values.orm) {
  const db = values.db ?? embeddedDatabase(orm);
  await withTarget(orm, db, async (target) => {
    const lane = await Lane.open(target);
    const cells: string[] = [];
    for (const suite of suites) {
      cells.push(cell(await play(lane, suite)));
      note(`${orm} on ${db}, ${suite.name}: ${cells.at(-1)}`);
    }
    await lane.close();
    rows.push([`${orm} ${lane.orm.version} on ${db}`, ...cells]);
  });
}
printTable(rows);
