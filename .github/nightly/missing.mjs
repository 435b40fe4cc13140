// Prints, in Markdown, the planned jobs that have no results in the given folder.
import { existsSync } from 'node:fs';
import { join } from 'node:path';

const [folder = '.'] = process.argv.slice(2);

/** @type {import('./plan.mjs').Job[]} */
const jobs = JSON.parse(process.env.JOBS ?? '');
const missing = jobs.filter(({ name }) => !existsSync(join(folder, name, 'results.json')));
if (missing.length > 0) {
  const lines = missing.map(({ orm, database, shard }) => `- \`${orm}\` on \`${database}\`, shard ${shard}`);
  console.log(`## No results from ${missing.length} of ${jobs.length} jobs\n\n${lines.join('\n')}\n`);
}
