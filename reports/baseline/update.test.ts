import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { lostCup, moveScenario, resultsOf, target } from '../../testing/results.js';
import { updated } from './update.js';
import { departures } from './update-text.js';

const { id: NEW } = lostCup();
const OLD = 'orphan-removal/moved/row-kept';
const MOVED = { id: OLD, verdict: 'violation', detail: NEW };

function entry(id: string, ...notes: string[]): string {
  const scenario = `scenario: ${JSON.stringify(moveScenario())} # within ${id}`;
  const lines = [`- id: ${id}`, 'orm: typeorm', 'database: sqlite', ...notes, scenario];
  return `  # above ${id}\n  ${lines.join('\n    ')}\n`;
}

function update(entries: string[], changes: object) {
  const results = resultsOf([target('typeorm@1', 'sqlite', changes)]);
  const outcome = updated(`format: 1\nfindings:\n${entries.join('')}`, results, 'b.yaml');
  return { ...outcome, findings: parse(outcome.text).findings };
}

describe('an entry whose scenario fails under another id', () => {
  const old = entry(OLD, 'reason: old', 'link: https://example.org/1');
  const moved = { findings: [lostCup()], lapsed: [MOVED] };

  it('takes that id, with its notes and comments', () => {
    const outcome = update([old], moved);
    expect(outcome.findings).toMatchObject([{ id: NEW, reason: 'old', link: 'https://example.org/1' }]);
    expect(outcome.text).toMatch(`# above ${OLD}\n  - id: ${NEW}`);
    expect(outcome.text).toContain(`# within ${OLD}`);
    expect(departures(outcome)).toEqual([
      `replaced ${OLD} of typeorm on sqlite by ${NEW}, which has its notes`,
    ]);
  });

  it('adds them to those of an entry with that id, and of no other', () => {
    const heir = entry(NEW, 'reason: &shared own', 'link: https://example.org/2');
    const { findings, text } = update([old, heir, entry('x/y/z', 'reason: *shared')], moved);
    expect(findings).toMatchObject([
      { id: NEW, reason: 'own; old; https://example.org/1', link: 'https://example.org/2' },
      { id: 'x/y/z', reason: 'own' },
    ]);
    for (const id of [OLD, NEW])
      for (const place of ['above', 'within']) expect(text).toContain(`# ${place} ${id}`);
  });

  it('joins another that takes the same id', () => {
    const lapsed = [MOVED, { ...MOVED, id: 'x/y/z' }];
    const { findings } = update([entry(OLD), entry('x/y/z', 'reason: second')], { ...moved, lapsed });
    expect(findings).toMatchObject([{ id: NEW, reason: 'second' }]);
  });

  it('stays if that finding is flaky', () => {
    const { findings } = update([old], { ...moved, findings: [lostCup({ flaky: true })] });
    expect(findings).toMatchObject([{ id: OLD, reason: 'old' }]);
  });

  it('does not pass on its confirmation', () => {
    const { findings } = update([entry(OLD, 'unconfirmed: { database: sqlite }')], moved);
    expect(findings[0]).not.toHaveProperty('unconfirmed');
  });
});

describe('an entry that conforms', () => {
  const lapsed = [{ id: NEW, verdict: 'conforms', detail: '' }];

  it('leaves with its notes and comments', () => {
    expect(departures(update([entry(NEW, 'reason: why')], { lapsed }))).toEqual([
      `removed ${NEW} of typeorm on sqlite (why; above ${NEW}; within ${NEW})`,
    ]);
  });

  it('keeps them where another scenario has its id', () => {
    const scenario = moveScenario(undefined, 'red');
    const { findings, text } = update([entry(NEW, 'reason: why')], {
      lapsed,
      findings: [lostCup({ scenario })],
    });
    expect(findings).toMatchObject([{ reason: 'why', scenario }]);
    expect(text).toContain(`# within ${NEW}`);
  });
});
