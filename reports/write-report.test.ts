import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { filesIn } from '../testing/browser.js';
import { scratch } from '../testing/cli.js';
import { keeper, loser, lostCup, resultsOf, target } from '../testing/results.js';
import { digestOf } from './digest/digest.js';
import { allGaps } from './digest/gaps.js';
import { withTimings } from './results/timings.js';
import { writeReport } from './write-report.js';

function report(...runs) {
  const folder = scratch();
  writeReport(runs, folder);
  return { folder, read: (file) => readFileSync(join(folder, file), 'utf8') };
}

function tuned(result) {
  const orm = { ...result.orm, settings: { batch: '1' } };
  return { ...result, orm, arguments: { ...result.arguments, orm: `${orm.name},batch=1` } };
}

describe('what a report calls a finding', () => {
  /** The files that hold an accusation, outside the legends. */
  function accusing(changes) {
    const { folder, read } = report(resultsOf([loser('baker@2', 'sqlite', changes)]));
    const legends = /<dl class="legend">.*?<\/dl>|<option.*?<\/option>|Each row is the variant[^\n]*/gs;
    return filesIn(folder).filter(
      (file) =>
        !file.endsWith('.css') &&
        /violation|loses.data(?!,confirm|,answer)|<failure/.test(read(file).replace(legends, '')),
    );
  }

  it('is a violation in every format, where it stands', () => {
    const kinds = accusing({}).map((file) => file.split('/', 2).join('/'));
    expect([...new Set(kinds)]).toEqual([
      'behaviours.csv',
      'findings.csv',
      'index.html',
      'junit.xml',
      'site/badges',
      'site/cases',
      'site/defects',
      'site/findings.html',
      'site/findings',
      'site/method.html',
      'site/orms',
      'summary.md',
      'table.md',
    ]);
  });

  it.for([{ flaky: true }, { confirmation: { status: 'unconfirmed', database: 'h2' } }])(
    'is a violation nowhere with %j',
    (changes) => expect(accusing(changes)).toEqual([]),
  );

  it('is marked as disputed in each table, where the manual can be read to permit it', () => {
    const disputed = { basis: 'docs', title: 'The manual', url: 'https://example.org/' };
    const { read } = report(resultsOf([loser('baker@2', 'sqlite', { disputed })]));
    expect(read('table.md')).toContain('(violation, disputed, loses data)');
    expect(read('index.html')).toContain('>disputed<');
  });

  it('is no failure in JUnit where the baseline knows it', () => {
    const totals = (baseline) =>
      report(resultsOf([loser('baker@2', 'sqlite', { baseline })]))
        .read('junit.xml')
        .split('\n')[1];
    expect(totals('new')).toContain('tests="3" failures="2" errors="0" skipped="0"');
    expect(totals('known')).toContain('tests="3" failures="0" errors="0" skipped="2"');
  });

  it('gives JUnit the time of each target and case, summed over shards', () => {
    const results = resultsOf([loser('baker@2', 'sqlite')]);
    const [{ arguments: flags, behaviours }] = results.targets;
    const name = `${behaviours[0].id}/${behaviours[0].case}`;
    const timings = [
      { arguments: flags, seconds: 2, cases: [{ name, seconds: 0.25 }] },
      { arguments: flags, seconds: 1.5, cases: [] },
      { arguments: { orm: 'other', db: 'sqlite' }, seconds: 9, cases: [] },
    ];
    const xml = report(withTimings(results, timings)).read('junit.xml');
    expect(xml.match(/<testsuites? .*time="3.500"/g)).toHaveLength(2);
    expect(xml).toContain(`name="${name}" time="0.250"`);
  });

  it('gives a green badge only to a target that was judged', () => {
    const failed = target('cole@3', 'sqlite', { failure: 'no JDK' });
    const { read } = report(resultsOf([keeper('able@1', 'sqlite'), loser('baker@2', 'sqlite'), failed]));
    const badges = ['able', 'baker-2', 'cole'].map((orm) =>
      JSON.parse(read(`site/badges/${orm}--sqlite.json`)),
    );
    expect(badges).toEqual([
      { schemaVersion: 1, label: 'able 1 on sqlite', message: 'no findings', color: 'green' },
      { schemaVersion: 1, label: 'baker 2 on sqlite', message: '1 violation', color: 'red' },
      { schemaVersion: 1, label: 'cole 3 on sqlite', message: 'could not run', color: 'lightgrey' },
    ]);
  });
});

describe('the columns', () => {
  it('join a target that several files have, and keep other settings apart', () => {
    const generated = resultsOf([target('able@1', 'sqlite', { findings: [lostCup()] })]);
    const named = resultsOf([tuned(keeper('able@1', 'sqlite')), keeper('able@1', 'sqlite')]);
    const { columns } = digestOf([generated, named]);
    expect(columns.map(({ slug, entries, listings }) => [slug, entries.length, listings.length])).toEqual([
      ['able-1--sqlite', 2, 1],
      ['able-1-batch-1--sqlite', 2, 0],
    ]);
  });

  it('are compared with the nearest previous version, on the same database and settings', () => {
    const on = (...orms) => orms.map((orm) => keeper(orm, 'sqlite'));
    const before = resultsOf([...on('able@1.1', 'able@1.2', 'able@2.0'), keeper('baker@1', 'postgres')]);
    const now = resultsOf([
      ...on('able@1.1', 'able@1.3', 'able@3.0', 'baker@1'),
      ...on('able@3.0').map(tuned),
    ]);
    const earlier = digestOf([now], before).columns.map((column) => column.earlier?.orm.version);
    expect(earlier).toEqual(['1.1', '1.2', '2.0', undefined, undefined]);
  });

  it('list no empty version for a target that never started', () => {
    const { read } = report(resultsOf([target('baker', 'sqlite'), loser('baker@2', 'postgres')]));
    expect(read('index.html')).toContain('</a> <small>2</small></th>');
  });

  it('admit the shards that no file has', () => {
    const shard = (index, ...orms) =>
      resultsOf(
        orms.map((orm) => target(orm, 'sqlite', { shards: [index] })),
        { shards: { count: 4, present: [index] } },
      );
    const runs = [shard(1, 'able@1', 'baker@2'), ...[2, 3, 4].map((index) => shard(index, 'able@1'))];
    expect(allGaps(digestOf(runs))).toEqual([
      { text: 'Missing shards: 2 to 4 of 4.', targets: ['baker 2 on sqlite 1.0'] },
    ]);
    expect(report(...runs).read('index.html')).toContain('These results are incomplete: shards are missing');
  });
});

describe('the folder', () => {
  it('keeps the results, and no page of an earlier report', () => {
    const { folder, read } = report(resultsOf([loser('baker@2', 'sqlite')]));
    mkdirSync(join(folder, 'findings'));
    for (const file of ['results.json', 'findings/one.json']) writeFileSync(join(folder, file), 'kept');
    const next = resultsOf([target('able@1', 'sqlite')]);
    writeReport([next], folder);
    const fresh = filesIn(report(next).folder);
    expect(filesIn(folder)).toEqual([...fresh, 'findings/one.json', 'results.json'].sort());
    expect(read('results.json')).toBe('kept');
  });

  const exported = ['table.md', 'summary.md', 'junit.xml', 'behaviours.csv', 'findings.csv'];

  it.for(exported)("refuses the user's %s beside an earlier report", (file) => {
    const { folder, read } = report(resultsOf([]));
    writeReport([resultsOf([])], folder);
    writeFileSync(join(folder, file), 'my notes on flushcheck');
    expect(() => writeReport([resultsOf([])], folder)).toThrow(`${file} is not from a flushcheck report`);
    expect(read(file)).toBe('my notes on flushcheck');
  });

  it.for(['index.html', 'site/own.html', ...exported])("refuses to replace the user's %s", (file) => {
    const folder = scratch();
    mkdirSync(join(folder, 'site'));
    writeFileSync(join(folder, file), 'mine');
    expect(() => writeReport([resultsOf([])], folder)).toThrow(/is not from a flushcheck report/);
    expect(filesIn(folder)).toEqual([file]);
  });

  it('holds a short summary however much was found', () => {
    const findings = Array.from({ length: 60 }, (_, index) =>
      lostCup({ symptom: `${index}${'&'.repeat(5000)}` }),
    );
    const summary = report(resultsOf([target('baker@2', 'sqlite', { findings })])).read('summary.md');
    expect(summary).toContain('And 20 more');
    expect(summary.length).toBeLessThan(100_000);
  });
});
