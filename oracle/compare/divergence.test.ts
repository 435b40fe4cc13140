import { describe, expect, it } from 'vitest';
import { changeId, kindOf } from './change.js';
import { divergenceOf } from './divergence.js';

const steps = [
  { op: 'load', object: 'a', with: ['cups', 'row'] },
  { op: 'remove', object: 'a' },
  { op: 'flush' },
];
const many = (property, collection) => ({
  kind: 'many-to-many',
  owner: { entity: 'Tray', property, collection },
  inverse: { entity: 'Cup' },
});
const scenario = {
  format: 1,
  mapping: {
    entities: { Tray: { version: true, fields: { note: {} } }, Cup: {} },
    relations: [many('cups', 'bag'), many('row', 'list')],
  },
  given: { a: { entity: 'Tray' } },
  steps,
};
const tray = (...rows) => ({
  tray: rows.map((row) => ({ label: 'a', note: null, 'row order': null, ...row })),
});

function play(snapshot = {}) {
  const last = {
    step: 2,
    rows: tray({}),
    versions: { a: 1 },
    writes: [],
    observations: [],
    sql: [],
    ...snapshot,
  };
  return { given: tray({}), steps: steps.slice(0, last.step + 1), snapshots: [last] };
}

const sees = (property, members, twins) => ({
  observations: [{ step: 0, object: 'a', property, members, twins }],
});
const fails = (kind, message = 'Oops: x', step = 2) => ({ step, failure: { kind, message } });

describe('two plays', () => {
  it.each([
    ['generated keys', { rows: tray({ label: '#100001' }) }, { rows: tray({ label: '#100007' }) }, undefined],
    [
      'text that looks like a key',
      { rows: tray({ note: '#1' }) },
      { rows: tray({ note: '#2' }) },
      'value-wrong',
    ],
    ['a row', {}, { rows: tray() }, 'row-lost'],
    ['a doubled row', { rows: tray({}, {}) }, {}, 'row-no-longer-duplicated'],
    ['a version', {}, { versions: { a: 2 } }, 'version-higher'],
    ["a bag's order", sees('cups', ['x', 'y']), sees('cups', ['y', 'x']), undefined],
    ["a list's order", sees('row', ['x', 'y']), sees('row', ['y', 'x']), 'holds-other'],
    ['how often a member is held', sees('cups', ['x']), sees('cups', ['x', 'x']), 'holds-more'],
    ['what is loaded', sees('cups', ['x']), {}, undefined],
    ['a reference without a name', sees('cups', ['x']), sees('cups', ['?']), undefined],
    ['identity', sees('cups', ['x']), sees('cups', ['x'], ['x']), 'two-objects'],
    ['whether a step fails', {}, fails('crash'), 'success-to-crash'],
    ['how it fails', fails('rejected'), fails('unique-violation'), 'rejected-to-unique-violation'],
    ['where it fails', fails('rejected'), fails('rejected', 'Oops: x', 1), 'fails-earlier'],
    ["an error's wording", fails('rejected'), fails('rejected', 'Oops: y'), undefined],
    ["the type of the ORM's error", fails('rejected'), fails('rejected', 'Stale: x'), 'other-error'],
  ])('that differ in %s', (_, old, now, way) => {
    expect(divergenceOf(scenario, play(old), play(now))?.way).toBe(way);
  });
});

describe('the kind of a change', () => {
  const finding = (verdict, symptom) => ({ verdict, symptom, rule: 'stored-graph', situations: [] });
  const VERDICTS = {
    conforms: { verdict: 'conforms' },
    open: { verdict: 'unspecified', losesData: false },
    'open loss': { verdict: 'unspecified', losesData: true },
    limitation: finding('limitation', 'rejected'),
    violation: finding('violation', 'row-kept'),
    loss: finding('violation', 'row-lost'),
  };

  it.each([
    ['conforms', 'limitation', 'regression'],
    ['limitation', 'violation', 'regression'],
    ['violation', 'loss', 'regression'],
    ['open', 'open loss', 'regression'],
    ['open loss', 'limitation', 'regression'],
    ['violation', 'conforms', 'fix'],
    ['open loss', 'open', 'fix'],
    ['open', 'open', 'change'],
    ['conforms', 'conforms', 'change'],
    ['violation', 'violation', 'change'],
  ])('from %s to %s is a %s', (old, now, kind) => {
    expect(kindOf({ old: VERDICTS[old], new: VERDICTS[now] })).toBe(kind);
  });

  it('is one change wherever one failure takes the place of another, unless a side is worse', () => {
    const idOf = (old, now, way) =>
      changeId({
        scenario,
        divergence: { way, endings: way.includes('-to-') ? way.split('-to-') : undefined },
        old,
        new: now,
      });
    const ids = (way) =>
      new Set([idOf(VERDICTS.open, VERDICTS.open, way), idOf(VERDICTS.limitation, VERDICTS.limitation, way)]);
    expect(ids('unique-violation-to-rejected').size).toBe(1);
    expect(ids('row-kept').size).toBe(2);
    const crash = { ...finding('violation', 'crash'), situation: 'removed' };
    expect(idOf(VERDICTS.limitation, crash, 'rejected-to-crash')).toBe('stored-graph/removed/crash');
  });
});
