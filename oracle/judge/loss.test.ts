import { expect, it } from 'vitest';
import { snapshotOf } from '../../testing/judging.js';
import { sketch } from '../../testing/notation.js';
import { intentOf } from '../intent.js';
import { isDataLost } from './loss.js';

const given = 'a: Tray; c: Cup {tray: a, note: old}';

it.each([
  ['load c; set c.note x', { stored: 'a: Tray; c: Cup {tray: a, note: x}' }, false],
  ['load c; set c.note x', {}, true],
  ['load c; set c.note x', { failure: 'rejected' }, false],
  ['load c', { stored: 'a: Tray' }, true],
  ['load c', { stored: 'a: Tray; c: Cup {note: old}' }, true],
  ['load c', { stored: 'a: Tray; c: Cup {tray: a}' }, true],
  ['load c; remove c', { stored: 'a: Tray' }, false],
  ['load c; remove c', {}, false],
  ['load a cups; new d Cup; add a.cups d', {}, true],
  ['load a cups; new d Cup; add a.cups d', { stored: `${given}; d: Cup` }, true],
  ['load a; new d Cup {tray: a}', {}, false],
  ['load c; set c.note x; refresh c', { stored: 'a: Tray; c: Cup {tray: a, note: x}' }, false],
])('%s, with the outcome %j, loses data: %s', (steps, outcome, expected) => {
  const scenario = sketch({
    entities: { Cup: { fields: { note: {} } } },
    relations: ['Cup.tray many-to-one Tray.cups'],
    given,
    steps: `${steps}; flush`,
  });
  expect(isDataLost(scenario, snapshotOf(scenario, outcome))).toBe(expected);
});

it('claims no loss after a flush that was meant to delete a row that another points at', () => {
  const scenario = sketch({
    relations: ['Cup.tray many-to-one Tray.cups'],
    given: 'a: Tray; c: Cup {tray: a}',
    steps: 'load c; load a; remove a; flush; reopen; load c; flush',
  });
  expect(intentOf(scenario)).toBeUndefined();
  expect(isDataLost(scenario, snapshotOf(scenario, {}))).toBe(false);
});
