/** Whether two seeds give one defect one id. Two defects count as the same if they have a finding's id in common. */
import { parseArgs } from 'node:util';
import { run } from '../api/index.js';
import { note, printTable } from './common.js';

const { values } = parseArgs({
  options: {
    orm: { type: 'string', multiple: true, default: ['mikro-orm', 'typeorm'] },
    cases: { type: 'string', default: '2000' },
  },
});

const rows: (string | number)[][] = [['ORM', 'Findings', 'Defects', 'Found by both', 'With the same id']];
for (const orm of values.orm) {
  const targets = [];
  for (const seed of [1, 2])
    targets.push(...(await run({ orms: [orm], seed, cases: Number(values.cases) })).targets);
  const [first = [], second = []] = targets.map(({ defects }) => defects);
  const twinsOf = ({ id, findings }: (typeof first)[number]) =>
    second.filter((other) => other.id === id || other.findings.some((finding) => findings.includes(finding)));
  const shared = first.filter((defect) => twinsOf(defect).length > 0);
  const renamed = shared.filter((defect) => !twinsOf(defect).some(({ id }) => id === defect.id));
  for (const defect of renamed)
    note(
      `${defect.title}\n  is: ${twinsOf(defect)
        .map(({ title }) => title)
        .join('\n  or: ')}`,
    );
  rows.push([
    orm,
    targets.map(({ findings }) => findings.length).join(' and '),
    `${first.length} and ${second.length}`,
    shared.length,
    shared.length - renamed.length,
  ]);
}
printTable(rows);
