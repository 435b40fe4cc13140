import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { filesIn, urlOf, useBrowser } from '../testing/browser.js';
import { scratch } from '../testing/cli.js';
import { behaviour, keptCell, lostCup, moveScenario, resultsOf, target } from '../testing/results.js';
import { checkedResults } from './results/read.js';
import { writeReport } from './write-report.js';

const newPage = useBrowser();

const MARKUP = `"'></pre></title></text><marquee onstart="x">]]>&amp; | [a](b) \`c\``;
const ODD = `=1+1 ${MARKUP}\n# \u0001\u001b\uFFFF/../../../../out`;

/** Every text that the format leaves free is the given one. */
function resultsWith(text) {
  const scenario = { ...moveScenario(text, text), description: text };
  const finding = lostCup({
    id: text,
    rule: text,
    situation: text,
    symptom: text,
    statement: text,
    source: { basis: 'docs', title: text, url: 'javascript:void(0)' },
    reasons: [{ rule: text, situation: text, step: 0, text }],
    actual: { tray: [{ label: text }], cup: [{ label: 'c', colour: text, tray_id: text }] },
    failure: { kind: 'rejected', message: text },
    sql: [text],
    file: text,
    scenario,
    workarounds: [{ remedy: text, text, scenario }],
    confirmation: { status: 'confirmed', database: text },
    reproduction: { files: { [text]: text, '../up': text, '/root': text }, test: text, command: text },
  });
  const identity = {
    orm: { name: text, version: text, settings: { [text]: text } },
    database: { name: text, version: text },
    arguments: { orm: `${text},${text}=${text}`, db: text },
  };
  const played = target('', '', {
    ...identity,
    behaviours: [
      { ...keptCell(text), case: text, verdict: 'violation', answer: text, detail: text, message: text },
    ],
    findings: [finding, { ...finding, behaviour: text }],
    answers: [{ question: text, text, answer: text, losesData: true, messages: [text], cases: 1 }],
    unsupported: [{ reason: text, cases: 1 }],
    errors: [{ message: text, cases: 1 }],
    replays: [{ file: text, verdict: 'violation', detail: text }],
  });
  const catalogue = [{ ...behaviour(text, text, text), cases: [{ name: text, scenario }] }];
  const targets = [played, target('', '', { ...identity, failure: text })];
  const results = resultsOf(targets, { flushcheck: text, suites: [text], catalogue });
  return checkedResults(JSON.parse(JSON.stringify(results)), 'results.json');
}

function report(text = ODD) {
  const outer = scratch();
  const folder = join(outer, 'a/b/c/d/e/f');
  writeReport([resultsWith(text)], folder, resultsWith(text));
  return { outer, folder, read: (file) => readFileSync(join(folder, file), 'utf8') };
}

function csvRecords(text) {
  const records = [[]];
  for (const [, quoted, bare, end] of text.matchAll(/(?:"((?:[^"]|"")*)"|([^",\r\n]*))(,|\r\n)/gy)) {
    records.at(-1).push(quoted?.replaceAll('""', '"') ?? bare);
    if (end !== ',') records.push([]);
  }
  return records.slice(0, -1);
}

describe('text from a results file', () => {
  it('stays text in every page, and makes no link', async (context) => {
    const page = await newPage(context);
    const { folder } = report();
    const files = filesIn(folder);
    const pages = files.filter((file) => file.endsWith('.html'));
    expect(pages).toHaveLength(7);
    for (const file of pages) {
      await page.goto(urlOf(folder, file));
      expect(await page.locator('marquee, [onstart]').count(), file).toBe(0);
      expect(await page.locator('main').textContent(), file).toContain(MARKUP);
      const links = await page
        .locator('a')
        .evaluateAll((all) => all.map(({ href }) => href.replace(/[?#].*/, '')));
      expect(files.map((own) => urlOf(folder, own))).toEqual(expect.arrayContaining(links));
    }
  });

  it('stays text in XML', async (context) => {
    const page = await newPage(context);
    const parsed = await page.evaluate((xml) => {
      const tree = new DOMParser().parseFromString(xml, 'application/xml');
      return {
        elements: [...new Set([...tree.querySelectorAll('*')].map(({ tagName }) => tagName))].sort(),
        failure: tree.querySelector('failure')?.textContent,
        error: tree.querySelector('error')?.getAttribute('message'),
      };
    }, report().read('junit.xml'));
    expect(parsed.elements).toEqual(['error', 'failure', 'testcase', 'testsuite', 'testsuites']);
    expect(parsed.failure).toContain(MARKUP);
    expect(parsed.error).toBe(`=1+1 ${MARKUP}\n# \uFFFD\uFFFD\uFFFD/../../../../out`);
  });

  it.for(['table.md', 'summary.md'])('adds no markup to %s', (file) => {
    const structure = (text) => text.replace(/\\./g, '').replace(/[^\n<>[\]`|#*]/g, '');
    const odd = report().read(file);
    expect(odd).toContain('&lt;marquee');
    expect(structure(odd)).toBe(structure(report('plain').read(file)));
  });

  it.for([ODD, '+1', '-1', '@SUM(1)', '\t=1', ' \r=1'])('makes no formula in CSV of %j', (text) => {
    const { read } = report(text);
    for (const file of ['behaviours.csv', 'findings.csv']) {
      const [head, ...records] = csvRecords(read(file));
      expect(records.length).toBeGreaterThan(0);
      for (const record of records) {
        expect(record).toHaveLength(head.length);
        expect(record[0]).toMatch(/^'/);
        expect(record.filter((field) => /^\s*[=+@-]/.test(field))).toEqual([]);
      }
    }
  });

  it.for([ODD, '..', '../../../x', 'a/../../../../x', 'C:\\x', 'x'.repeat(255)])(
    'names no file outside the folder with %j',
    (text) => {
      const { outer, folder, read } = report(text);
      const files = filesIn(folder);
      expect(filesIn(outer)).toHaveLength(files.length);
      expect(files.filter((file) => file.includes('/') && !/^site\/[\w./~-]+$/.test(file))).toEqual([]);
      const archive = read(files.find((file) => file.endsWith('.zip')));
      expect(archive).not.toMatch(/\/\.\.\/up|\/\/root/);
    },
  );
});
