import { describe, expect, it } from 'vitest';
import { JPA } from '../adapters/orms/jpa/spec.js';
import { ormNamed } from '../adapters/orms/registry.js';
import { sketch } from '../testing/notation.js';
import { predict } from './predict.js';
import { profileFor } from './profile/profile.js';

const PROFILES = [
  profileFor({ semantics: JPA, cannot: {} }, '1'),
  profileFor(ormNamed('mikro-orm').profile, '7.2.5'),
  profileFor(ormNamed('typeorm').profile, '1.1.4'),
];

/** The outcomes permitted at the last flush: rows and links, `fails`, or the open question. */
function outcomes(scenario, profile) {
  const prediction = predict(scenario, profile);
  if (!prediction.supported) return 'unsupported';
  const { permitted } = prediction.checkpoints.findLast(({ kind }) => kind === 'flush');
  const texts = permitted.map((outcome) => {
    if (outcome.kind === 'open') return `${outcome.doubts[0].question}?`;
    if (outcome.kind === 'fails') return `fails ${outcome.reason.rule}`;
    const links = outcome.graph.links.map(({ owner, inverse }) => `${owner}>${inverse}`);
    return [...[...outcome.graph.nodes.keys()].sort(), ...links.sort()].join(' ');
  });
  return texts.join(' | ');
}

const given = 'a: Tray; b: Tray; c: Cup {tray: a}';
const trays = (inverse, options = '') => [`Cup.tray many-to-one Tray.cups${inverse} ${options}`.trim()];
const same = (outcome) => [outcome, outcome, outcome];

describe('the outcomes permitted to a JPA provider, to MikroORM and to TypeORM', () => {
  it.each([
    ['an orphan', trays('+orphans'), 'load a cups; drop a.cups c', same('a b')],
    ['a dropped member', trays(''), 'load a cups; drop a.cups c; set c.tray null', same('a b c')],
    [
      'a dropped member with a required key',
      trays('', 'required'),
      'load a cups; drop a.cups c',
      ['a b c c>a', 'fails constraints', 'a b'],
    ],
    [
      'a moved orphan',
      trays('+orphans'),
      'load a cups; load b cups; drop a.cups c; add b.cups c; set c.tray b',
      ['relinked-orphan?', 'a b c c>b', 'a b c c>b'],
    ],
    [
      'a cleared back-reference',
      trays('+orphans'),
      'load a cups; set c.tray null',
      ['a b c', 'orphan-by-other-side?', 'a b c'],
    ],
    [
      'an inverse-only edit',
      trays(''),
      'load c; load b cups; add b.cups c',
      ['a b c c>a', 'a b c c>b', 'a b c c>b'],
    ],
    [
      'two parents',
      trays(''),
      'load a cups; load b cups; add a.cups c; add b.cups c',
      ['a b c c>a', 'a b c c>b', 'contradictory-sides?'],
    ],
    ['a loaded remove cascade', trays('+remove'), 'load a cups; remove a', same('b')],
    [
      'an unloaded remove cascade',
      trays('+remove'),
      'load a; remove a',
      ['b', 'fails constraints', 'fails constraints'],
    ],
    [
      'a removed holder of orphans',
      trays('+orphans', 'required'),
      'load a cups; remove a',
      ['b', 'b', 'fails constraints'],
    ],
    ['a key cascade', trays('', 'cascade'), 'load a; remove a', same('b')],
    ['a key set to null', trays('', 'set-null'), 'load a; remove a', same('b c')],
    [
      'a removed member under a persist cascade',
      trays('+persist'),
      'load a cups; remove c',
      ['a b c c>a', 'removed-target?', 'a b'],
    ],
    [
      'a removed member with no cascade',
      trays(''),
      'load a cups; remove c',
      ['fails removed-target', 'a b', 'a b'],
    ],
    [
      'a persist cascade',
      trays('+persist'),
      'load b cups; new d Cup {tray: b}; add b.cups d',
      same('a b c d c>a d>b'),
    ],
    [
      'a new target with no cascade',
      trays(''),
      'load c; new t Tray; set c.tray t',
      ['fails unsaved-target', 'unsaved-target?', 'unsaved-target?'],
    ],
    [
      'an unloaded drop',
      trays('+orphans'),
      'load a; load c; drop a.cups c',
      ['a b', 'unsupported', 'unsupported'],
    ],
    ['changes before a reopen', trays(''), 'load c; set c.tray null; reopen', same('a b c c>a')],
    [
      'a stale parent',
      trays(''),
      'load a cups; load b; set c.tray b; flush; persist a',
      ['a b c c>b', 'a b c c>b', 'stale-object?'],
    ],
  ])('%s', (_, relations, steps, expected) => {
    const scenario = sketch({ relations, given, steps: `${steps}; flush` });
    expect(PROFILES.map((profile) => outcomes(scenario, profile))).toEqual(expected);
  });

  it('a shared collection that is then added to', () => {
    const scenario = sketch({
      relations: ['Dish.herbs many-to-many Herb'],
      given: 'h: Herb; a: Dish; b: Dish',
      steps: 'load a herbs; load b herbs; load h; share b.herbs a; add a.herbs h; flush',
    });
    expect(PROFILES.map((profile) => outcomes(scenario, profile))).toEqual([
      'shared-collection?',
      'shared-collection?',
      'a b h a>h b>h',
    ]);
  });

  it('does not blame an ORM with no unit of work for saving before it removes', () => {
    const scenario = sketch({
      entities: { Cup: { fields: { code: { unique: true } } } },
      given: 'c: Cup {code: k}',
      steps: 'load c; remove c; new d Cup {code: k}; persist d; flush',
    });
    expect(PROFILES.map((profile) => outcomes(scenario, profile))).toEqual([
      'd',
      'd',
      'd | fails call-order',
    ]);
  });

  it.each([
    ['set d.code k; set c.code n', 'c d | fails call-order'],
    ['set c.code n; set d.code k', 'c d'],
    ['set d.code k; set c.code m', 'c d'],
  ])('blames the caller only for an order that it could have reversed: %s', (edits, expected) => {
    const scenario = sketch({
      entities: { Cup: { fields: { code: { unique: true } } } },
      given: 'c: Cup {code: k}; d: Cup {code: m}',
      steps: `load c; load d; ${edits}; flush`,
    });
    expect(outcomes(scenario, PROFILES[2])).toBe(expected);
  });

  it.each([
    ['load a; load d; set a.cup d', 'a c d d>a'],
    ['load a; flush; load d; set a.cup d', 'unloaded-relation?'],
    ['reference a; load d; set a.cup d', 'unloaded-relation?'],
    ['load a; load d; set d.tray a', 'unloaded-relation?'],
  ])(
    'has MikroORM release the owner of a one-to-one only where its load has joined it: %s',
    (steps, expected) => {
      const scenario = sketch({
        relations: ['Cup.tray one-to-one Tray.cup'],
        given: 'a: Tray; c: Cup {tray: a}; d: Cup',
        steps: `${steps}; flush`,
      });
      expect(outcomes(scenario, PROFILES[1])).toBe(expected);
    },
  );

  it('does not save an orphan twice that has shared an edited array', () => {
    const scenario = sketch({
      relations: [...trays('+orphans'), 'Herb.cup many-to-one Cup.herbs'],
      given: 'a: Tray; c: Cup {tray: a}; d: Cup',
      steps: 'load a cups; load d; load c herbs; drop a.cups c; share d.herbs c; clear d.herbs; flush',
    });
    const { checkpoints } = predict(scenario, PROFILES[2]);
    expect(checkpoints.flatMap(({ instead = [] }) => instead)).not.toContainEqual({
      op: 'flush',
      again: true,
    });
  });

  it('lets a save take a new object for the row that has its key', () => {
    const scenario = sketch({
      entities: { Cup: { key: { derivedFrom: ['tray'] } } },
      relations: ['Cup.tray one-to-one Tray'],
      given: 'a: Tray; c: Cup {tray: a}',
      steps: 'load a; new d Cup {tray: a}; persist d; flush',
    });
    expect(PROFILES.map((profile) => outcomes(scenario, profile))).toEqual([
      'fails constraints',
      'fails constraints',
      'reused-key?',
    ]);
  });

  it('follows the version ranges of a profile', () => {
    const scenario = sketch({
      relations: trays('', 'required'),
      given,
      steps: 'load a cups; drop a.cups c; flush',
    });
    expect(outcomes(scenario, profileFor(ormNamed('typeorm').profile, '0.3.20'))).toBe('fails constraints');
  });
});
