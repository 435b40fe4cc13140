import { expect, it } from 'vitest';
import { titleOf } from './title.js';

const scenario = {
  format: 1,
  mapping: { entities: { Tray: {} }, relations: [] },
  given: {},
  steps: [{ op: 'flush' }],
};
const open = (losesData) => ({ verdict: 'unspecified', question: 'relinked-orphan', losesData });

it.each([
  ['crash-to-success', true, true, 'A flush no longer fails with a crash (relinked orphan)'],
  ['rejected-to-success', false, false, 'A flush no longer fails with an error of the ORM (relinked orphan)'],
  [
    'rejected-to-success',
    false,
    true,
    'A flush now loses data, where it failed with an error of the ORM (relinked orphan)',
  ],
  ['success-to-crash', true, false, 'A flush now fails with a crash, where it lost data (relinked orphan)'],
  ['unique-violation-to-crash', false, false, 'A flush fails with a crash in place of a unique violation'],
])('says why %s is better or worse', (way, was, is, title) => {
  expect(
    titleOf({
      scenario,
      divergence: { step: 0, way, endings: way.split('-to-') },
      old: open(was),
      new: open(is),
    }),
  ).toBe(title);
});
