import { describe, expect, it } from 'vitest';
import { ormNamed } from '../../adapters/orms/registry.js';
import { sketch } from '../../testing/notation.js';
import { profileFor } from '../profile/profile.js';
import { findingId } from '../sameness/signature.js';
import { isFinding } from '../verdict.js';
import { Checker } from './checker.js';

const profile = profileFor(ormNamed('mikro-orm').profile, '7.2.5');

function judge(steps, codes, { failure, at = 0, step, required = false, writes = [] } = {}) {
  const entities = { Cup: { fields: { code: { unique: true, required } } } };
  const scenario = sketch({ entities, given: 'c: Cup {code: x}; d: Cup {code: y}; e: Cup {code: z}', steps });
  const checker = new Checker(scenario, profile);
  const checkpoint = checker.prediction.checkpoints[at];
  const rows = { cup: Object.entries(codes).map(([label, code]) => ({ label, code })) };
  const snapshot = {
    step: step ?? checkpoint.step,
    rows,
    versions: {},
    writes,
    observations: [],
    sql: [],
    failure: failure && { kind: failure, message: '' },
  };
  const judgement = checker.judge(checkpoint, snapshot);
  if (!judgement) return 'play on';
  if (isFinding(judgement)) return `${judgement.verdict} ${findingId(judgement)}`;
  return [judgement.verdict, judgement.answer].filter(Boolean).join(' ');
}

const before = { c: 'x', d: 'y', e: 'z' };
const edit = 'load c; set c.code n; flush';
const swap = 'load c; load d; set c.code y; set d.code x; flush';
const clash = 'load c; set c.code y; flush';
const revive = 'load c; remove c; persist c; flush';

describe('verdicts', () => {
  it.each([
    [edit, { ...before, c: 'n' }, {}, 'play on'],
    [edit, before, {}, 'violation stored-graph/edited/edit-lost'],
    [edit, { c: 'n', d: 'y' }, {}, 'violation untouched-rows/edited/row-lost'],
    [
      edit,
      { ...before, c: 'n' },
      { failure: 'rejected' },
      'violation atomic-flush/failed-flush/partial-commit',
    ],
    [edit, before, { failure: 'crash' }, 'violation no-crash/edited/crash'],
    [edit, before, { failure: 'crash', step: 1 }, 'violation no-crash/edited/crash'],
    [edit, before, { at: 1 }, 'violation second-flush/edited/value-wrong'],
    [edit, { ...before, c: 'n' }, { at: 1, failure: 'rejected' }, 'violation second-flush/edited/rejected'],
    [
      edit,
      { d: 'y', e: 'z' },
      { at: 1, step: 5, failure: 'rejected' },
      'violation second-flush/edited/row-lost',
    ],
    [edit, { ...before, c: 'n' }, { at: 1, step: 5, failure: 'rejected' }, 'violation load/reload/rejected'],
    ['load c; set c.code n', { ...before, c: 'n' }, {}, 'violation atomic-flush/no-commit/value-wrong'],
    [
      edit,
      { ...before, c: 'n' },
      { at: 1, writes: [{ op: 'update', table: 'cup' }] },
      'violation second-flush/edited/writes-again',
    ],
    [swap, before, { failure: 'unique-violation' }, 'limitation flush-order/unique-swapped/unique-violation'],
    [swap, before, { failure: 'unique-violation', required: true }, 'conforms'],
    [swap, before, { failure: 'rejected', step: 2 }, 'conforms'],
    [clash, before, { failure: 'unique-violation' }, 'conforms'],
    [clash, before, {}, 'violation constraints/breaks-unique/committed'],
    [edit, before, { failure: 'unique-violation' }, 'violation no-false-failure/edited/unique-violation'],
    ['load c; flush', before, { failure: 'rejected' }, 'violation no-false-failure/no-change/rejected'],
    [revive, before, {}, 'play on'],
    [revive, { d: 'y', e: 'z' }, {}, 'violation removed-target/reversed-lifecycle/row-lost'],
    [revive, before, { failure: 'rejected' }, 'conforms'],
    [revive, before, { failure: 'hang' }, 'violation no-crash/reversed-lifecycle/hang'],
  ])('%s with %j and %j: %s', (steps, codes, options, expected) => {
    expect(judge(steps, codes, options)).toBe(expected);
  });
});
