import { describe, expect, it } from 'vitest';
import { judged } from '../../testing/judging.js';
import { sketch } from '../../testing/notation.js';

const entities = { Cup: { fields: { code: { unique: true }, note: {} } }, Tray: {} };
const given = 'a: Tray; c: Cup {code: x, note: old, tray: a}; d: Cup {code: y}';
const verdict = (steps, outcome, relation = 'Cup.tray many-to-one Tray.cups+remove') => {
  const judgement = judged('mikro-orm', sketch({ entities, relations: [relation], given, steps }), outcome);
  return [judgement.verdict, judgement.symptom ?? judgement.question ?? []].flat().join(' ');
};

describe('a direct write', () => {
  const upsert = '{op: upsert, entity: Cup, rows: {c: {code: z}}}';
  it.each([
    [upsert, { stored: 'a: Tray; c: Cup {code: z, note: old, tray: a}; d: Cup {code: y}' }, 'conforms'],
    [upsert, { stored: 'a: Tray; c: Cup {code: z, tray: a}; d: Cup {code: y}' }, 'violation value-wrong'],
    [upsert, { failure: 'rejected' }, 'violation rejected'],
    ['{op: upsert, entity: Cup, rows: {c: {note: new}}, keep: true}', {}, 'conforms'],
    ['{op: upsert, entity: Cup, rows: {c: {note: new}}, where: {code: x}}', {}, 'violation edit-lost'],
    ['{op: upsert, entity: Cup, rows: {c: {note: new}, d: {code: z}}}', {}, 'unspecified uneven-rows'],
    ['{op: upsert, entity: Cup, rows: {e: {code: x}}}', {}, 'unspecified other-conflict'],
    ['{op: insert, entity: Cup, rows: {e: {code: x}}}', {}, 'violation committed'],
    [
      '{op: update, entity: Cup, rows: {d: {code: x}, c: {code: z}}}',
      { failure: 'unique-violation' },
      'conforms',
    ],
    // The remove cascade is the context's, and plays no part.
    ['{op: delete, entity: Tray, rows: [a]}', { failure: 'foreign-key-violation' }, 'conforms'],
    ['{op: delete, entity: Tray, rows: [a]}', { stored: 'd: Cup {code: y}' }, 'violation row-lost'],
  ])('%s, then %j: %s', (steps, outcome, expected) => {
    expect(verdict(steps, outcome)).toBe(expected);
  });

  it("is followed by the key's own action", () => {
    const cascading = 'Cup.tray many-to-one Tray cascade';
    expect(verdict('{op: delete, entity: Tray, rows: [a]}', { stored: 'd: Cup {code: y}' }, cascading)).toBe(
      'conforms',
    );
  });

  it.each([
    ['n', 'FOREIGN KEY constraint failed', 'conforms'],
    ['m', 'FOREIGN KEY constraint failed', 'violation'],
    ['n', 'violates foreign key constraint', 'violation'],
  ])(
    "is not blamed for SQLite's fault over a row that points at itself: %s, %s",
    (row, message, expected) => {
      const looped = sketch({
        relations: ['Node.parent many-to-one Node'],
        given: 'n: Node {parent: n}; m: Node {parent: n}',
        steps: `{op: upsert, entity: Node, rows: {${row}: {}}}`,
      });
      expect(judged('typeorm', looped, { failure: 'foreign-key-violation', message }).verdict).toBe(expected);
    },
  );

  it('is not undone by the flush of an object that it has left behind', () => {
    const steps = 'load c; {op: update, entity: Cup, rows: {c: {note: new}}}; flush';
    expect(verdict(steps, {})).toBe('violation value-wrong');
    expect(verdict(steps.replace('flush', 'set c.code z; flush'), {})).toBe('unspecified stale-object');
  });
});
