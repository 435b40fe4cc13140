import colors from 'picocolors';
import { expect, it } from 'vitest';
import { lostCup, resultsOf, target } from '../../testing/results.js';
import { summaryText } from './summary.js';

const commands = { show: (id) => `flushcheck show ${id ?? ''}`.trim() };
const linesOf = (targets) =>
  summaryText(resultsOf(targets), commands, { colors: colors.createColors(false), width: 110 }).split('\n');
const crashes = (count) =>
  Array.from({ length: count }, (_, index) =>
    lostCup({
      symptom: 'crash',
      failure: { kind: 'crash', message: 'TypeError', stack: [`Work.part${index} (a.js:1)`] },
    }),
  );

it('shows the worst defect, a line for each other, and only a count of what is documented', () => {
  const documented = lostCup({
    verdict: 'limitation',
    symptom: 'rejected',
    documented: { basis: 'docs', title: 'Order', url: 'https://example.org' },
  });
  const lines = linesOf([
    target('typeorm@1', 'sqlite', { findings: [documented, ...crashes(2), lostCup()] }),
  ]);
  expect(lines[0]).toBe('Moving a child to another parent deletes its row, with orphan removal');
  expect(lines.filter((line) => /^violation +typeorm-\w{6} .* in Work.part\d/.test(line))).toHaveLength(2);
  expect(lines.at(-2)).toBe('3 defects, 1 with silent loss of data. 1 documented limitation.');
  expect(lines.at(-1)).toMatch(/^Next: flushcheck show typeorm-\w{6} /);
});

it.each([1, 8, 18, 60])(
  'leaves room for four more of 60 lines, with 80 defects on each of %i targets',
  (count) => {
    const errors = [{ message: 'broken', cases: 1 }];
    const lines = linesOf(
      Array.from({ length: count }, (_, index) =>
        target(`orm${index % 12}@1`, `db${index}`, { findings: crashes(80), errors }),
      ),
    );
    expect(lines).toHaveLength(56);
    expect(lines).toContainEqual(expect.stringMatching(/^and \d+ milder ones: flushcheck show$/));
  },
);
