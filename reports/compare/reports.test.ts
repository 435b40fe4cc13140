import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { suiteNamed } from '../../suites/registry.js';
import { urlOf, useBrowser } from '../../testing/browser.js';
import { scratch } from '../../testing/cli.js';
import { memoryComparison } from '../../testing/memory-orm/comparison.js';
import { loser, resultsOf } from '../../testing/results.js';
import { writeReport } from '../write-report.js';
import { readComparisons, writeComparisons } from './files.js';

const openPage = useBrowser();
const document = await memoryComparison(undefined, 'collection-orphan-kept', {
  suites: [suiteNamed('orphan-removal')],
  budget: { cases: 40 },
});
const [comparison] = document.comparisons;
const [first] = comparison.changes;
const withChanges = (changes) => ({ ...document, comparisons: [{ ...comparison, changes }] });

function report(runs, documents) {
  const folder = scratch();
  writeReport(runs, folder, undefined, documents);
  return { folder, summary: readFileSync(join(folder, 'summary.md'), 'utf8') };
}

describe('the reports of a comparison', () => {
  it('are made from its file, which holds all of it', () => {
    const folder = scratch();
    writeComparisons(document, folder);
    expect(readComparisons(folder)).toEqual(document);
    expect(existsSync(join(folder, first.file))).toBe(true);
  });

  it('show both outcomes on a page, where hostile text stays text', async (context) => {
    const title = '</summary><img src=x onerror=alert(1)>';
    const { folder, summary } = report([], [withChanges([{ ...first, title }])]);
    const page = await openPage(context);
    await page.goto(urlOf(folder, 'index.html'));
    await page.getByText(title).click();
    expect(await page.getByRole('row', { name: /verdict/ }).innerText()).toMatch(/conforms\s+! violation/);
    const download = await page.getByText('Download the scenario').getAttribute('href');
    expect(JSON.parse(readFileSync(join(folder, download), 'utf8')).steps).toEqual(first.scenario.steps);
    expect(summary).not.toContain('<img');
  });

  it("join a run's site as a page of it", async (context) => {
    const { folder, summary } = report([resultsOf([loser('baker@2', 'sqlite')])], [document]);
    const page = await openPage(context);
    await page.goto(urlOf(folder, 'index.html'));
    await page.getByRole('link', { name: 'Changes' }).click();
    expect(await page.locator('main').innerText()).toContain(first.title);
    expect(summary).toMatch(/### Defects.*<b>regression<\/b>/s);
  });

  it('fit a comment on a pull request, however much changed', () => {
    const { summary } = report([], [withChanges(Array.from({ length: 300 }, () => first))]);
    expect(summary.length).toBeLessThan(65_536);
    expect(summary).toMatch(/300 regressions.*And \d+ more, in the full report/s);
  });
});
