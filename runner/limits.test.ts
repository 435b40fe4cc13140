/** The limits of docs/faults.md. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { execa } from 'execa';
import { describe, expect, it, onTestFinished } from 'vitest';
import { parseText } from '../input/document.js';
import { readText } from '../input/read-text.js';
import { problemsOf } from '../scenario/validation/scenario.js';
import { ROOT, scratch } from '../testing/cli.js';
import { READERS } from '../testing/readers.js';

const MEBIBYTE = 1024 * 1024;
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const built = (path) => JSON.stringify(pathToFileURL(join(ROOT, 'dist', path)).href);

const READ_ALL = `
  import { readBaseline as baseline } from ${built('reports/baseline/format.js')};
  import { readResults as results } from ${built('reports/results/read.js')};
  import { readConfig as config } from ${built('runner/config.js')};
  import { readScenario as scenario } from ${built('scenario/read.js')};
  for (const [kind, file] of JSON.parse(process.argv[1])) {
    try {
      ({ baseline, results, config, scenario })[kind](file);
      console.log('read');
    } catch (error) {
      console.log(error.name === 'InputError' ? error.message.split('\\n')[0] : String(error));
    }
  }`;

/** Reads them all in one process with the stated heap. `{ path }` stands for a file that exists. */
async function expectOutcomes(cases) {
  const folder = scratch();
  const files = cases.map(([kind, content], index) => {
    if (content.path) return [kind, content.path];
    writeFileSync(join(folder, `${index}`), content);
    return [kind, `${index}`];
  });
  const flags = ['--max-old-space-size=512', '--input-type=module', '-e', READ_ALL, JSON.stringify(files)];
  const { stdout } = await execa(process.execPath, flags, { cwd: folder });
  expect(stdout.split('\n')).toEqual(cases.map(([, , outcome]) => expect.stringMatching(outcome)));
}

describe('under the memory cap', () => {
  it('refuses what is past a limit', async () => {
    const chain = (link) =>
      ['a0: &a0 {}', ...times(30, (n) => `a${n + 1}: &a${n + 1} ${link(`*a${n}`)}`)].join('\n');
    await expectOutcomes([
      ...Object.keys(READERS).flatMap((kind) => [
        [kind, { path: '/dev/zero' }, /larger than the limit of \d+ MiB/],
        [kind, '['.repeat(MEBIBYTE), /deeper than the limit of 32/],
      ]),
      ['scenario', '#'.repeat(MEBIBYTE + 1), /larger than the limit of 1 MiB/],
      ['scenario', '- '.repeat(MEBIBYTE / 2), /deeper than the limit/],
      ['scenario', chain((alias) => `[[${alias}]]`), /deeper than the limit/],
      ['scenario', 'steps: &a [*a]', /stands inside its own anchor/],
      ['config', chain((alias) => `[${alias}, ${alias}]`), /aliases written out.*keys and values/],
      [
        'config',
        chain((alias) => `{ <<: [${times(4, () => alias)}] }`),
        /aliases written out.*keys and values/,
      ],
      ['config', `- &a ${'x'.repeat(500_000)}\n${'- *a\n'.repeat(9)}`, /aliases written out.*characters/],
      ['baseline', `[${'a,'.repeat(2 * MEBIBYTE - 1)}]`, /limit of 1000000 tokens/],
      ['results', `[${'0,'.repeat(3_000_000)}0]`, /limit of 2000000 values/],
    ]);
  });

  it('copes with what is within the limits', async () => {
    const { scenario, baseline, results } = Object.fromEntries(
      Object.entries(READERS).map(([kind, { sample }]) => [kind, JSON.stringify(sample)]),
    );
    const entries = times(1000, (n) => `- { <<: *entry, orm: orm${n} }`).join('\n');
    const [entry] = JSON.parse(baseline).findings;
    await expectOutcomes([
      ['baseline', `format: 1\nfindings:\n- &entry ${JSON.stringify(entry)}\n${entries}`, /^read$/],
      [
        'baseline',
        `{"format": 1, "findings": [${'{},'.repeat(320_000)}]}`,
        /findings\[0\].id: this is missing/,
      ],
      ['scenario', `[${','.repeat(900_000)}]`, /Unexpected , in flow sequence/],
      ['config', times(40_000, (n) => `key${n}: 0`).join('\n'), /unknown key "key0"/],
      ['scenario', scenario.replace('"load"', `"${'x'.repeat(900_000)}"`), /^.{1,700}$/],
      [
        'results',
        results.replace('"targets":[', `$&${'{},'.repeat(990_000)}`),
        /targets\[0\].orm: this is missing/,
      ],
      ['results', results.replace('"sql":[', `$&${`"${'€'.padEnd(28)}",`.repeat(1_990_000)}`), /^read$/],
    ]);
  });
});

describe('a pipe', () => {
  async function pipeFrom(script) {
    const file = join(scratch(), 'pipe');
    await execa('mkfifo', [file]);
    const writer = execa('/bin/sh', ['-c', script, 'sh', file], { reject: false });
    onTestFinished(() => void writer.kill('SIGKILL'));
    return file;
  }

  it('is read to its end, even if its writer is late', async () => {
    const file = await pipeFrom('sleep 0.2; { printf a; sleep 0.2; printf b; } > "$1"');
    expect(readText(file, 1)).toBe('ab');
  });

  it('is refused if it never ends', async () => {
    const [endless, silent] = [await pipeFrom('exec yes > "$1"'), await pipeFrom('exec sleep 100 > "$1"')];
    expect(() => readText(endless, 1)).toThrow('larger than the limit');
    expect(() => readText(silent, 1, 2000)).toThrow('did not end within the limit of 2 s');
  });
});

it('gives own keys precedence over merged ones, and earlier sources over later ones', () => {
  const { data } = parseText(
    '- &a { x: 1, y: 1 }\n- &b { y: 2, z: 2 }\n- { x: 0, <<: [*a, *b], "<<": 3 }',
    'file',
  );
  expect(data[2]).toEqual({ x: 0, y: 1, z: 2, '<<': 3 });
});

describe('a scenario that is small as a file', () => {
  const entities = (count, make = () => ({})) => Object.fromEntries(times(count, (n) => [`E${n}`, make(n)]));
  const relation = (from, property, to, owner = {}, kind = 'many-to-one') => ({
    kind,
    owner: { entity: `E${from}`, property, ...owner },
    inverse: { entity: `E${to}` },
  });
  const doubled = (owner) =>
    times(40, (n) => ['a', 'b'].map((name) => relation(n + 1, name, n, owner))).flat();
  const selfish = { entities: entities(1), relations: [relation(0, 'all', 0, {}, 'many-to-many')] };
  const rows = Object.fromEntries(times(1000, (n) => [`r${n}`, { entity: 'E0', values: { all: ['r0'] } }]));
  const derived = (n) => (n > 0 ? { key: { derivedFrom: ['a', 'b'] } } : {});
  const share = { op: 'share', object: 'r0', property: 'all', from: 'r0' };

  it.each([
    ['50 entities', { mapping: { entities: entities(5000, (n) => ({ extends: `E${n + 1}` })) } }],
    ['16 columns', { mapping: { entities: entities(41, derived), relations: doubled() } }],
    ['100 paths', { mapping: { entities: entities(41), relations: doubled({ fetch: 'eager' }) } }],
    ['100 path segments', { steps: [{ op: 'query', entity: 'E0', with: [`${'all.'.repeat(99_999)}all`] }] }],
    ['5000 steps', { steps: times(5001, () => ({ op: 'flush' })) }],
    ['more links', { given: rows, steps: times(5000, () => ({ op: 'query', entity: 'E0', with: ['all'] })) }],
  ])('is refused for its cost: %s', (limit, parts) => {
    const [{ message }] = problemsOf({ format: 1, mapping: selfish, steps: [], ...parts });
    expect(message).toContain(limit);
  });

  it('does not double its links with each share', () => {
    const steps = [{ op: 'load', object: 'r0', with: ['all'] }, ...times(100, () => share)];
    expect(problemsOf({ format: 1, mapping: selfish, given: { r0: rows.r0 }, steps })).toEqual([]);
  });
});
