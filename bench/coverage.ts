/** How much of the ORMs' own writing code a run executes, by V8's block coverage of the workers. */
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { run } from '../api/index.js';
import { note, printTable } from './common.js';

interface Script {
  url: string;
  functions: { ranges: { startOffset: number; endOffset: number; count: number }[] }[];
}

const CODE = { 'mikro-orm': '/@mikro-orm/core/unit-of-work/', typeorm: '/typeorm/persistence/' };

const { values } = parseArgs({
  options: { cases: { type: 'string', default: '2000' }, missed: { type: 'boolean', default: false } },
});

/** For each line with code on it, whether its first character was executed. */
function linesOf({ url, functions }: Script): { text: string; number: number; ran: boolean }[] {
  const source = readFileSync(fileURLToPath(url), 'utf8');
  const ran = new Uint8Array(source.length);
  // Ranges are listed from the outside in, so the innermost has the last word.
  for (const { startOffset, endOffset, count } of functions.flatMap(({ ranges }) => ranges))
    ran.fill(Number(count > 0), startOffset, endOffset);
  let offset = 0;
  return source.split('\n').flatMap((line, index) => {
    const start = offset + line.search(/\S|$/);
    offset += line.length + 1;
    const text = line.trim();
    return /^(\/[/*]|\*|[\s)\]};,]*$)/.test(text) ? [] : { text, number: index + 1, ran: ran[start] === 1 };
  });
}

const rows: (string | number)[][] = [['ORM', 'File', 'Lines', 'Run']];
for (const [orm, part] of Object.entries(CODE)) {
  const folder = mkdtempSync(join(tmpdir(), 'flushcheck-coverage-'));
  process.env.NODE_V8_COVERAGE = folder;
  await run({ orms: [orm], seed: 1, cases: Number(values.cases), jobs: 1, notify: note });
  const scripts = readdirSync(folder)
    .flatMap((name): Script[] => JSON.parse(readFileSync(join(folder, name), 'utf8')).result)
    .filter(({ url }) => decodeURIComponent(url).includes(part));
  rmSync(folder, { recursive: true });
  const files = scripts.map((script) => ({ name: basename(script.url), lines: linesOf(script) }));
  for (const { name, lines } of [...files, { name: 'All', lines: files.flatMap((file) => file.lines) }]) {
    const share = lines.filter(({ ran }) => ran).length / lines.length;
    if (lines.length > 0) rows.push([orm, name, lines.length, `${(100 * share).toFixed(0)}%`]);
  }
  for (const { name, lines } of values.missed ? files : [])
    for (const { number, text } of lines.filter(({ ran }) => !ran)) note(`${name}:${number}: ${text}`);
}
printTable(rows);
