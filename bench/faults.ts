/** How many cases of the default suites it takes to catch each single fault of the in-memory ORM. */

import { parseArgs } from 'node:util';
import { BATCH_SIZE } from '../generators/batch.js';
import { batchesOf } from '../generators/schedule.js';
import { isFinding } from '../oracle/verdict.js';
import { examine } from '../runner/play/examine.js';
import { Lane } from '../runner/targets/lane.js';
import { SUITES } from '../suites/registry.js';
import { FAULTS, type Fault } from '../testing/memory-orm/faults.js';
import { memoryTarget } from '../testing/memory-orm/target.js';
import { median, note, printTable } from './common.js';

const { values } = parseArgs({
  options: { seed: { type: 'string', default: '1' }, cases: { type: 'string', default: '20000' } },
});
const faults = Object.keys(FAULTS) as Fault[];
const correct = await Lane.open(memoryTarget());
const hunted = new Map<Fault, Lane>();
for (const fault of faults) hunted.set(fault, await Lane.open(memoryTarget(fault)));
const batchOf = batchesOf(SUITES, { seed: Number(values.seed), profile: correct.profile });
const caught = new Map<Fault, number>();

for (let batch = 0; hunted.size > 0 && batch * BATCH_SIZE < Number(values.cases); batch++) {
  const caseAt = batchOf(batch);
  for (let offset = 0; offset < BATCH_SIZE; offset++) {
    const scenario = caseAt(offset);
    for (const [fault, lane] of hunted) {
      const { judgement } = await examine(lane, scenario);
      // The specification permits a dependence on load order, so that fault shows as a marked answer.
      const dependsOnOrder = judgement.verdict === 'unspecified' && judgement.dependsOn === 'load-order';
      if (!isFinding(judgement) && !(dependsOnOrder && fault === 'outcome-depends-on-load-order')) continue;
      const control = (await examine(correct, scenario)).judgement;
      if (isFinding(control) || (dependsOnOrder && 'dependsOn' in control)) continue;
      caught.set(fault, batch * BATCH_SIZE + offset + 1);
      hunted.delete(fault);
      note(`${fault}: ${caught.get(fault)}`);
    }
  }
}

printTable(
  [['Fault', 'Cases'], ...caught, ...[...hunted.keys()].map((fault) => [fault, 'missed'])],
  `Caught ${caught.size} of ${faults.length}. Median: ${median([...caught.values()])} cases`,
);
