/** Replays fixed bugs on the releases around each fix: whether the oracle tells the two apart. */
import { parseArgs } from 'node:util';
import { isFinding, type Judgement } from '../oracle/verdict.js';
import { detailOf } from '../runner/play/detail.js';
import { Lane } from '../runner/targets/lane.js';
import type { Scenario } from '../scenario/format.js';
import { writtenBugs } from './bug-files.js';
import { printTable, withTarget } from './common.js';

function judge(release: string, db: string, scenario: Scenario): Promise<Judgement> {
  return withTarget(release, db, async (target) => {
    const lane = await Lane.open(target);
    return lane.check(scenario).finally(() => lane.close());
  });
}

const { positionals: only, values } = parseArgs({
  allowPositionals: true,
  options: { set: { type: 'string', default: 'sample' } },
});
const bugs = writtenBugs(values.set).filter(({ upstream }) => only.length === 0 || only.includes(upstream));
const rows = [['Bug', 'Faulty release', 'Its verdict', 'Verdict on the fix', 'Remark']];
let [written, detected] = [0, 0];
for (const { upstream, releases, db, scenario, reason = '' } of bugs) {
  if (scenario) written++;
  if (!scenario || !releases) {
    rows.push([upstream, '', '', '', reason]);
    continue;
  }
  const [faulty, fixed] = [
    await judge(releases.faulty, db, scenario),
    await judge(releases.fixed, db, scenario),
  ];
  if (isFinding(faulty) && ['conforms', 'unspecified'].includes(fixed.verdict)) detected++;
  rows.push([
    upstream,
    releases.faulty,
    ...[faulty, fixed].map((one) => `${one.verdict} ${detailOf(one)}`.trim()),
    reason,
  ]);
}
printTable(
  rows,
  `Of ${bugs.length} bugs, ${written} are written as scenarios, and ${detected} are a finding before their fix and none after it.`,
);
