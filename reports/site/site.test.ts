import { describe, expect, it } from 'vitest';
import { urlOf, useBrowser } from '../../testing/browser.js';
import { scratch } from '../../testing/cli.js';
import {
  CATALOGUE,
  keeper,
  keptCell,
  loser,
  lostCup,
  moveScenario,
  resultsOf,
  target,
} from '../../testing/results.js';
import { writeReport } from '../write-report.js';

const newPage = useBrowser();

const CONFIRMED = {
  confirmation: { status: 'confirmed', database: 'sqlite' },
  reproduction: { files: { 'move.test.js': 'assert(cup)' }, test: 'move.test.js', command: 'npm test' },
  workarounds: [{ remedy: 'flush-between', text: 'Flush after step 3.', scenario: lostCup().scenario }],
};

function tableSite() {
  const now = [keeper('able@1', 'sqlite'), loser('baker@2', 'sqlite', CONFIRMED)];
  const before = resultsOf([keeper('able@1', 'sqlite'), keeper('baker@1', 'sqlite')]);
  const results = resultsOf([...now, keeper('able@1', 'postgres'), keeper('baker@2', 'postgres')]);
  return urlOf(writeReport([results], `${scratch()}/a sub #path`, before));
}

function shownItems(page) {
  return page.locator('[data-item]:visible').evaluateAll((items) => items.map(({ id }) => id));
}

describe('the site, from disk', () => {
  it('filters the table, and keeps the filters in its address', async (context) => {
    const page = await newPage(context);
    await page.goto(tableSite());
    const both = ['child-moves', 'child-is-shared'];
    expect(await shownItems(page)).toEqual(both);

    await page.getByLabel('Search').fill('TWO parents');
    expect(await shownItems(page)).toEqual(['child-is-shared']);
    expect(await page.locator('.topic:visible').allInnerTexts()).toEqual(['Shared references']);
    await page.getByLabel('Search').fill('');

    await page.getByLabel('Changed since').check();
    expect(await shownItems(page)).toEqual(['child-moves']);
    expect(await page.locator('.was:visible').innerText()).toBe('was: links c to b (conforms)');
    await page.getByLabel('Changed since').uncheck();

    await page.getByLabel('Verdict', { exact: true }).selectOption('Loses data');
    expect(await shownItems(page)).toEqual(['child-moves']);
    await page.getByLabel('able', { exact: true }).check();
    expect(await shownItems(page)).toEqual([]);
    await page.getByRole('button', { name: 'Reset' }).click();
    await expect.poll(() => shownItems(page), { timeout: 10_000 }).toEqual(both);

    await page.getByLabel('Only differences').check();
    expect(await shownItems(page)).toEqual(['child-moves']);
    await page.getByLabel('postgres').check();
    const again = await newPage(context);
    await again.goto(page.url());
    expect(await shownItems(again)).toEqual([]);
    expect(await again.getByLabel('postgres').isChecked()).toBe(true);
    expect(await again.getByText('Nothing matches').isVisible()).toBe(true);
  });

  it('leads from each count of the overview to what it counts', async (context) => {
    const page = await newPage(context);
    await page.goto(tableSite());
    expect(await page.locator('.overview td a').allInnerTexts()).toEqual(['1 defect', '1 silent loss']);
    await page.getByRole('link', { name: '1 silent loss' }).click();
    expect(await page.locator('h2:target + ul h3').allInnerTexts()).toEqual([
      'Moving a child to another parent deletes its row, with orphan removal',
    ]);
  });

  it('shows the variant on which the ORMs differ, and unfolds another that a filter matches', async (context) => {
    const [moves] = CATALOGUE;
    const cases = [{ name: 'calm', scenario: moveScenario('child-moves/calm') }, ...moves.cases];
    const targets = [keeper('able@1', 'sqlite'), loser('baker@2', 'sqlite')].map((one) => ({
      ...one,
      behaviours: [{ ...keptCell(moves.id), case: 'calm', short: 'rests' }, one.behaviours[0]],
    }));
    const page = await newPage(context);
    await page.goto(
      urlOf(writeReport([resultsOf(targets, { catalogue: [{ ...moves, cases }] })], scratch())),
    );
    const rows = () => page.locator('[data-part]:visible').evaluateAll((all) => all.map(({ id }) => id));
    expect(await rows()).toEqual(['child-moves.plain']);
    await page.getByLabel('Search').fill('rests');
    expect(await rows()).toEqual(['child-moves.plain', 'child-moves.calm']);
  });

  it('opens a cell by keyboard, and follows its permanent link', async (context) => {
    const page = await newPage(context);
    await page.goto(tableSite());
    await page.getByRole('link', { name: /deletes c.*violation.*loses data/ }).press('Enter');
    const link = await page.getByRole('link', { name: 'Permanent link' }).evaluate(({ href }) => href);
    expect(link).toMatch(/\/site\/cases\/child-moves\.plain\.html#baker-2--sqlite$/);

    const again = await newPage(context);
    await again.goto(link);
    const cell = again.locator('.cell[open]');
    const text = await cell.innerText();
    for (const part of [
      'Confirmed.',
      'DELETE FROM cup',
      'Source: The manual',
      'Flush after step 3.',
      'move.test.js',
      'flushcheck repro child-moves.plain.json --orm baker@2 --db sqlite --out repro',
    ])
      expect(text).toContain(part);
    expect(await again.locator('.scenario').innerText()).toContain('a.cups.drop(c)');
    const pictures = await cell.getByRole('img').evaluateAll((all) => all.map(({ ariaLabel }) => ariaLabel));
    expect(pictures).toEqual(['a, b, c; c links a', 'a, b, c; c links b', 'a, b']);
    expect(await cell.locator('g.wrong').allTextContents()).toEqual(['! cno row']);

    await cell.getByRole('link', { name: 'In the table' }).click();
    expect(await again.locator('tr:target').getAttribute('id')).toBe('child-moves.plain');
  });

  it('opens on the defects without a catalogue, and fits a phone', async (context) => {
    const page = await newPage(context, { viewport: { width: 360, height: 700 } });
    const overflow = () => page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
    const findings = [lostCup(), lostCup({ symptom: 'crash', situation: 'merge' })];
    await page.goto(urlOf(writeReport([resultsOf([target('baker@2', 'sqlite', { findings })])], scratch())));
    expect(await page.locator('h1').innerText()).toBe('Defects');
    await page.getByLabel('Search').fill('throws');
    expect(await overflow()).toBe(0);
    await page.locator('.findings h3 a:visible').click();
    await page.waitForURL(/defects\/baker-\w{6}\.html$/);
    expect(await page.locator('.proof').innerText()).toContain('No standalone test was run');
    expect(await overflow()).toBe(0);
    await page.goto(tableSite());
    expect(await overflow()).toBe(0);
  });
});
