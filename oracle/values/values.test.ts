import { describe, expect, it } from 'vitest';
import { ormNamed } from '../../adapters/orms/registry.js';
import { ANY } from '../../scenario/values.js';
import { sketch } from '../../testing/notation.js';
import { predict } from '../predict.js';
import { profileFor } from '../profile/profile.js';

const { profile: declaration, version } = ormNamed('hibernate');
const base = profileFor(declaration, version);
const SILENT = {
  staleVersion: undefined,
  updatedColumns: undefined,
  nullOverDefault: undefined,
  locks: undefined,
  softDelete: undefined,
};

/** The fields of the row `c` after the last flush, or why there are none. */
function outcome(Cup, steps, semantics = {}) {
  const scenario = sketch({ entities: { Cup }, given: 'c: Cup {note: a}', steps: `${steps}; flush` });
  const prediction = predict(scenario, {
    semantics: { ...base.semantics, ...SILENT, ...semantics },
    sources: {},
    cannot: {},
  });
  if (!prediction.supported) return 'unsupported';
  const [first, second] = prediction.checkpoints.findLast(({ kind }) => kind === 'flush').permitted;
  if (first.kind !== 'commits') return first.kind === 'open' ? first.doubts[0].question : 'fails';
  return {
    ...Object.fromEntries([...first.graph.nodes].map(([name, { fields }]) => [name, fields])),
    mayFail: !!second,
  };
}

describe('supplied values', () => {
  const Cup = {
    fields: {
      note: {},
      status: { default: 'fresh' },
      loud: { generatedFrom: 'note' },
      made: { stamp: 'created' },
      seen: { stamp: 'updated' },
    },
  };
  it.each([
    ['load c', { c: { loud: 'a!', made: 'earlier', seen: 'earlier', status: null } }],
    ['load c; set c.note b', { c: { loud: 'b!', made: 'earlier', seen: 'now' } }],
    ['load c; set c.note b; set c.note a', { c: { loud: 'a!', seen: ANY } }],
    ['new d Cup; persist d', { d: { status: 'fresh', loud: null, made: 'now', seen: 'now' } }],
    ['{op: upsert, entity: Cup, rows: {c: {note: b}}}', { c: { loud: 'b!', made: 'earlier', seen: ANY } }],
    ['load c; {op: set, object: c, property: note, value: b, sql: appended}; flush', { c: { note: 'ab' } }],
  ])('after %s', (steps, rows) => {
    expect(outcome(Cup, steps)).toMatchObject(rows);
  });

  it('leave an explicit null open, unless the manual decides it', () => {
    const steps = 'new d Cup {status: null}; persist d';
    expect(outcome(Cup, steps)).toBe('null-over-default');
    expect(outcome(Cup, steps, { nullOverDefault: 'stored' })).toMatchObject({ d: { status: null } });
  });
});

describe('after a second writer', () => {
  const fields = { note: {}, colour: {} };
  const overtaken = 'load c; {op: interfere, row: c, values: {colour: red}}';
  const checked = { staleVersion: 'checked', locks: 'checked' };

  it.each([
    [`${overtaken}; set c.note b`, checked],
    [`${overtaken}; remove c`, checked],
    [`${overtaken}; {op: lock, object: c, mode: optimistic}`, checked],
    ['load c; {op: interfere, row: c, values: null}; set c.note b', checked],
  ])('%s must fail', (steps, semantics) => {
    expect(outcome({ fields, version: true }, steps, semantics)).toBe('fails');
  });

  it.each([
    [overtaken, true, checked, { c: { note: 'a', colour: 'red' }, mayFail: false }],
    [
      `${overtaken}; refresh c; set c.note b`,
      true,
      checked,
      { c: { note: 'b', colour: 'red' }, mayFail: false },
    ],
    [`${overtaken}; set c.note b`, true, {}, { c: { note: 'b' }, mayFail: true }],
    [`${overtaken}; set c.note b`, false, {}, { c: { note: 'b', colour: ANY }, mayFail: false }],
    [`${overtaken}; set c.note b`, false, { updatedColumns: 'changed' }, { c: { note: 'b', colour: 'red' } }],
  ])('%s, versioned: %s, under %j', (steps, versioned, semantics, expected) => {
    expect(outcome({ fields, version: versioned }, steps, semantics)).toMatchObject(expected);
  });

  it('cannot change a row that the transaction has written', () => {
    expect(
      outcome({ fields }, 'load c; set c.note b; flush open; {op: interfere, row: c, values: {colour: red}}'),
    ).toBe('unsupported');
  });
});

it('drops the edit of an object that was loaded for reading only', () => {
  expect(
    outcome({ fields: { note: {} } }, '{op: load, object: c, readOnly: true}; set c.note b'),
  ).toMatchObject({ c: { note: 'a' } });
});

it('leaves open whether a new object that is removed leaves a soft-deleted row', () => {
  const Cup = { fields: { note: {}, gone: { stamp: 'deleted' } } };
  expect(outcome(Cup, 'new d Cup; persist d; remove d', { softDelete: 'marks' })).toBe('hidden-row');
});

it('lets a key be used again once its delete is flushed, and perhaps before', () => {
  const steps = 'load c; remove c; flush; {op: new, object: d, entity: Cup, reuses: c}; persist d';
  expect(outcome({ fields: { note: {} } }, steps)).toEqual({ d: { note: null }, mayFail: false });
  expect(outcome({ fields: { note: {} } }, steps.replace('flush; ', ''))).toEqual({
    d: { note: null },
    mayFail: true,
  });
});

it.each([
  ['load c; set c.note b; refresh c', { c: { note: 'a' } }],
  ['load c; reopen; merge c', { c: { note: 'a' } }],
  ['load c; set c.note null', { c: { note: null } }],
  ['load c; reopen; set c.note b; merge c', 'detached-object'],
  ['load c; alias c old; reopen; load c; set c.note b; flush; reopen; merge old', 'stale-copy'],
  ['load c; set c.note b; {op: load, object: c, refresh: true}', 'unsettled-refresh'],
])('decides a lazy field only where it need not have been fetched: %s', (steps, expected) => {
  expect({ found: outcome({ fields: { note: { lazy: true } } }, steps) }).toMatchObject({ found: expected });
});
