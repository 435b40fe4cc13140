// Plays published/matrix.yaml, and replaces the results and the table beside it, and the README's excerpt of that table.
// The site goes to flushcheck-out.
import { copyFileSync, readFileSync } from 'node:fs';
import { readConfig, report, run, writeResults } from '../dist/api/index.js';
import { hadTrouble } from '../dist/cli/exit.js';
import { writeAtomically } from '../dist/reports/results/write.js';

const OUT = 'flushcheck-out';

const results = await run({ ...readConfig('published/matrix.yaml'), notify: console.error });
writeResults(results, OUT);
console.error(`Site: ${report([results], OUT)}`);

const broken = results.targets.filter((target) => hadTrouble({ targets: [target] }));
for (const { orm, database, failure, errors } of broken)
  console.error(`${orm.name} on ${database.name}: ${failure ?? errors[0]?.message}`);
if (broken.length > 0) {
  console.error('Nothing in published/ was replaced.');
  process.exit(3);
}

// The exported projects would double the file, and `repro` writes each again from its scenario.
const compact = JSON.stringify(results, (key, value) => (key === 'reproduction' ? undefined : value));
writeAtomically('published/results.json', `${compact}\n`);
copyFileSync(`${OUT}/table.md`, 'published/table.md');

// The excerpt keeps its questions, and takes their rows from the new table.
const rows = readFileSync('published/table.md', 'utf8').split('\n');
const rowFor = (line) => rows.find((row) => row.startsWith(line.slice(0, line.search(/\?| \|/) + 1))) ?? line;
const readme = readFileSync('README.md', 'utf8').replace(/^\| Behaviour .*\n(\|.*\n)+/m, (table) =>
  table.replace(/ +/g, ' ').replace(/^\| [A-Z].*/gm, rowFor),
);
writeAtomically('README.md', readme);
