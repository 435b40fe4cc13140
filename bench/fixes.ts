/** Whether the oracle tells a faulty release from its fix, given a scenario that shows the bug. */
import { detailOf } from '../runner/play/detail.js';
import { Lane } from '../runner/targets/lane.js';
import { readScenario } from '../scenario/read.js';
import { printTable, withTarget } from './common.js';

const ENHANCED =
  ',hibernate.enhancer.enableLazyInitialization=true,hibernate.enhancer.enableDirtyTracking=true';
const BATCHED = ',hibernate.jdbc.batch_size=5,hibernate.order_updates=true';

type Fix = [
  scenario: string,
  upstream: string,
  orm: string,
  faulty: string,
  fixed: string,
  settings?: string,
];

const FIXES: Fix[] = [
  ['enhanced-orphans', 'HHH-20146', 'hibernate', '7.4.3', '7.4.4', ENHANCED],
  ['merge-null-map', 'HHH-18842', 'hibernate', '6.6.2', '6.6.3'],
  ['load-after-queued-add', 'HHH-13815', 'hibernate', '6.6.3', '6.6.4'],
  ['refresh-over-unloaded', 'HHH-18774', 'hibernate', '7.3.13', '7.4.3'],
  ['queued-add-twice', 'HHH-14078', 'hibernate', '6.2.5', '6.2.6'],
  ['version-of-inverse-side', 'HHH-15045', 'hibernate', '6.1.3', '6.1.4'],
  ['false-stale-version', 'HHH-16394', 'hibernate', '6.2.0', '6.2.1', BATCHED],
  ['replace-after-backref', '10089', 'sqlalchemy', '2.0.18', '2.0.19'],
  ['stale-copy-reattached', '9228', 'sqlalchemy', '2.0.1', '2.0.2'],
  ['deleted-row-returns', '8203', 'mikro-orm', '7.1.13', '7.1.14'],
];

function verdictOn(release: string, name: string): Promise<string> {
  return withTarget(release, release.startsWith('hibernate') ? 'postgres' : 'sqlite', async (target) => {
    const lane = await Lane.open(target);
    const judgement = await lane.check(readScenario(`testing/scenarios/${name}.json`));
    await lane.close();
    return `${judgement.verdict} ${detailOf(judgement) ?? ''}`.trim();
  });
}

const rows = [['Bug', 'Releases', 'Faulty', 'Fixed']];
for (const [name, upstream, orm, faulty, fixed, settings = ''] of FIXES)
  rows.push([
    upstream,
    `${orm} ${faulty}, ${fixed}`,
    await verdictOn(`${orm}@${faulty}${settings}`, name),
    await verdictOn(`${orm}@${fixed}${settings}`, name),
  ]);
printTable(rows);
