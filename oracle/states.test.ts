import { describe, expect, it } from 'vitest';
import { ormNamed } from '../adapters/orms/registry.js';
import { sketch } from '../testing/notation.js';
import { predict } from './predict.js';
import { profileFor } from './profile/profile.js';

const PROFILES = ['hibernate', 'sqlalchemy']
  .map(ormNamed)
  .map(({ profile, version }) => profileFor(profile, version));

/** The notes and links that the last commit must hold, `fails`, or the open question. */
function outcome(scenario, profile) {
  const prediction = predict(scenario, profile);
  if (!prediction.supported) return 'unsupported';
  const [first] = prediction.checkpoints.findLast(({ kind }) => kind === 'flush').permitted;
  if (first.kind !== 'commits')
    return first.kind === 'open' ? `${first.doubts[0].question}?` : `fails ${first.reason.rule}`;
  const notes = [...first.graph.nodes].flatMap(([name, { fields }]) =>
    fields.note ? [`${name}=${fields.note}`] : [],
  );
  return [...notes.sort(), ...first.graph.links.map(({ owner, inverse }) => `${owner}>${inverse}`)].join(' ');
}

const both = (text) => [text, text];
const edits = 'set a.note x; set c.note y';

describe('entity states under Hibernate and SQLAlchemy', () => {
  it.each([
    ['+merge', 'load c; reopen; set c.note y; merge c', both('c=y c>a')],
    ['+merge', `load a cups; reopen; ${edits}; merge a`, both('a=x c=y c>a')],
    ['', `load a cups; reopen; ${edits}; merge a`, both('a=x c>a')],
    ['+merge', 'load c; reopen; set c.tray null; merge c', ['detached-object?', 'detached-object?']],
    ['+merge', 'load c tray; reopen; set c.tray null; merge c', ['', 'detached-object?']],
    ['', 'load c; reopen; set c.note y', both('c>a')],
    ['', 'load a cups; reopen; new d Cup; add a.cups d; merge a; reopen; merge a', both('stale-copy?')],
    ['', 'new d Cup {note: z}; merge d', both('d=z c>a')],
    ['', 'new d Cup {note: z}; persist d; merge d', ['d=z c>a', 'undocumented-merge?']],
    ['', 'new t Tray; new d Cup {tray: t}; merge t; merge d', both('unsaved-target?')],
    ['', 'load c; remove c; merge c', ['fails merge', 'stale-copy?']],
    ['+detach', `load a cups; ${edits}; detach a`, both('c>a')],
    ['', `load a cups; ${edits}; detach a`, ['c=y c>a', 'detached-object?']],
    ['+refresh', `load a cups; ${edits}; refresh a`, both('c>a')],
    ['', `load a cups; ${edits}; refresh a`, both('c=y c>a')],
    ['', 'load b; reopen; load c; set c.tray b', ['c>b', 'detached-object?']],
    ['', 'load c; reopen; set c.note y; persist c', ['fails detached-object', 'c=y c>a']],
    ['', 'load c; reopen; persist c; load c; reopen; merge c', both('stale-copy?')],
    ['', 'load a cups; flush; load a; reopen; persist a', ['fails detached-object', 'detached-object?']],
    ['', 'load c; reopen; persist c; remove c', ['detached-object?', '']],
    ['', 'load c; set c.note y; flush open; rollback; load a; set a.note x', both('a=x c>a')],
    ['', 'load a; load c; set a.note x; begin; set c.note y; end rollback', ['unsupported', 'a=x c>a']],
    ['+persist', 'load b cups; new d Cup; set d.tray b; add b.cups d', both('c>a d>b')],
    ['', 'load b; load c; set c.tray b; query Tray', both('c>b')],
    ['', 'load b; remove b; query Cup; persist b', ['optional-flush?', 'stale-object?']],
    [
      '',
      'load c; reopen; alias c old; load c; set c.note y; flush; reopen; merge old',
      ['c>a', 'stale-copy?'],
    ],
  ])('cups%s: %s', (options, steps, expected) => {
    const scenario = sketch({
      entities: { Tray: { fields: { note: {} } }, Cup: { fields: { note: {} } } },
      relations: [`Cup.tray many-to-one Tray.cups${options}`],
      given: 'a: Tray; b: Tray; c: Cup {tray: a}',
      steps: `${steps}; flush`,
    });
    expect(PROFILES.map((profile) => outcome(scenario, profile))).toEqual(expected);
  });

  it.each([
    ['', 1],
    ['+merge', 0],
  ])('expects fresh members of cups%s only if no merge may have fetched them', (options, count) => {
    const scenario = sketch({
      entities: { Tray: {}, Cup: {} },
      relations: [`Cup.tray many-to-one Tray.cups${options}`],
      given: 'a: Tray; c: Cup {tray: a}',
      steps: 'load a; reopen; merge a; load a cups',
    });
    expect(predict(scenario, PROFILES[0]).observations).toHaveLength(count);
  });

  it.each([
    ['begin; end rollback', 1],
    ['rollback', 2],
  ])('expects SQLAlchemy to load members anew only after a whole rollback: %s', (rollback, count) => {
    const scenario = sketch({
      relations: ['Cup.tray many-to-one Tray.cups'],
      given: 'a: Tray; c: Cup {tray: a}',
      steps: `load a cups; ${rollback}; load a cups`,
    });
    expect(predict(scenario, PROFILES[1]).observations).toHaveLength(count);
  });

  it.each([
    [
      'Cup.tray+merge many-to-one Tray.cups+persist+merge',
      'load d; reopen; load c; merge d; remove c',
      'removed-target?',
    ],
    ['Cup.tray+merge many-to-one Tray.cups+persist', 'load d; reopen; load c; merge d; remove c', ''],
    ['Cup.tray many-to-one Tray.cups+persist', 'load a cups; refresh a; load c; remove c', 'removed-target?'],
    [
      'Cup.tray one-to-one Tray.cup+persist',
      'load a; load c; set c.tray null; flush; remove c',
      'removed-target?',
    ],
  ])('allows for what Hibernate may have fetched unasked, under %s: %s', (relation, steps, expected) => {
    const isShared = relation.includes('many');
    const scenario = sketch({
      relations: [relation],
      given: `a: Tray; c: Cup {tray: a}${isShared ? '; d: Cup {tray: a}' : ''}`,
      steps: `${steps}; flush`,
    });
    expect(outcome(scenario, PROFILES[0]).replace('d>a', '')).toBe(expected);
  });

  it.each([
    [[], 'c>a d>a'],
    [[{ op: 'detach', object: 'a' }], 'c>a'],
    [[{ op: 'add', object: 'a', property: 'cups', member: 'd', unchecked: true }], 'two-copies?'],
  ])('relies on no load after an unchecked add, followed by %j', (later, expected) => {
    const scenario = sketch({
      entities: { Tray: {}, Cup: {} },
      relations: ['Cup.tray many-to-one Tray.cups+persist'],
      given: 'a: Tray; c: Cup {tray: a}',
      steps: 'load a; new d Cup',
    });
    const add = { op: 'add', object: 'a', property: 'cups', member: 'd', unchecked: true };
    scenario.steps.push(add, { op: 'set', object: 'd', property: 'tray', value: 'a' }, ...later, {
      op: 'flush',
    });
    expect(outcome(scenario, PROFILES[0])).toBe(expected);
  });

  it.each([
    ['load c tray; set a.note x', 'a=x c>a', 'read-only-object?'],
    ['load c tray', 'c>a', 'c>a'],
    ['load c; refresh c', 'c>a', 'read-only-object?'],
    ['load c; reopen; persist c', 'fails detached-object', 'read-only-object?'],
  ])(
    'judges "%s" on a read-only entity only where a manual promises something',
    (steps, promised, silent) => {
      const scenario = sketch({
        entities: { Tray: { fields: { note: {} } }, Cup: { readOnly: true } },
        relations: ['Cup.tray many-to-one Tray'],
        given: 'a: Tray; c: Cup {tray: a}',
        steps: `${steps}; flush`,
      });
      const { profile, version } = ormNamed('eclipselink');
      expect(outcome(scenario, PROFILES[0])).toBe(promised);
      expect(outcome(scenario, profileFor(profile, version))).toBe(silent);
    },
  );

  it.each([
    ['load c; {op: lock, object: c, mode: pessimistic}', 'unsupported'],
    ['load c; load a; {op: lock, object: a, mode: pessimistic}', ''],
  ])('locks no read-only object on Hibernate: %s', (steps, expected) => {
    const entities = { Tray: {}, Cup: { readOnly: true } };
    const scenario = sketch({ entities, given: 'a: Tray; c: Cup', steps: `${steps}; flush` });
    expect(outcome(scenario, PROFILES[0])).toBe(expected);
  });
});

describe('a field that inserts or updates leave out', () => {
  const closed = { insertable: false, updatable: false };
  it.each([
    [{ updatable: false }, 'load c; set c.note y', 'c=k'],
    [{ updatable: false }, 'new d Cup {note: z}; persist d; flush; set d.note y', 'c=k d=z'],
    [{ updatable: false }, 'load c; reopen; set c.note y; merge c', 'c=k'],
    [{ updatable: false }, 'new d Cup {note: z}; persist d; set d.note y', 'read-only-object?'],
    [{ insertable: false }, 'new d Cup; persist d; flush; set d.note y', 'c=k d=y'],
    [{ insertable: false }, 'new d Cup {note: z}; persist d', 'read-only-object?'],
    [closed, 'new d Cup {note: z}; persist d; flush; set d.note y', 'c=k'],
    [{ ...closed, required: true }, 'new d Cup {note: z}; persist d', 'fails constraints'],
  ])('%j: %s', (note, steps, expected) => {
    const scenario = sketch({
      entities: { Cup: { fields: { note } } },
      given: 'c: Cup {note: k}',
      steps: `${steps}; flush`,
    });
    expect(PROFILES.map((profile) => outcome(scenario, profile))).toEqual([expected, 'unsupported']);
  });
});
