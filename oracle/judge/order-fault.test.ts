import { describe, expect, it } from 'vitest';
import { judged } from '../../testing/judging.js';
import { sketch } from '../../testing/notation.js';

const unique = { Cup: { fields: { code: { unique: true } } } };
const codes = (steps) => sketch({ entities: unique, given: 'c: Cup {code: x}; d: Cup {code: y}', steps });
const reuse = codes('load c; remove c; new e Cup {code: x}; persist e; flush');
const swap = codes('load c; load d; set c.code y; set d.code x; flush');
const trays = (steps) =>
  sketch({
    relations: ['Cup.tray many-to-one Tray required'],
    given: 'a: Tray; b: Tray; c: Cup {tray: a}',
    steps,
  });
const shifted = sketch({
  entities: { Cup: { collections: { tags: { kind: 'list', unique: true } } } },
  given: 'c: Cup {tags: [x, y]}',
  steps: 'load c; replace c.tags y x; flush',
});

describe('a clean failure of a legal flush', () => {
  it.each([
    ['a value that a delete frees', reuse, 'unique-violation', 'limitation'],
    ['members that shift in a list', shifted, 'unique-violation', 'limitation'],
    [
      'removals that the ORM checks in turn',
      trays('load c tray; remove a; remove c; flush'),
      'rejected',
      'limitation',
    ],
    [
      'a key that no needed write could break',
      trays('load c; load b; set c.tray b; flush'),
      'foreign-key-violation',
      'violation',
    ],
    ['a key that has no part in a handover', reuse, 'foreign-key-violation', 'violation'],
    ['nothing but loads', trays('load c tray; flush'), 'rejected', 'violation'],
  ])('over %s', (_, scenario, failure, verdict) => {
    expect(judged('hibernate', scenario, { failure }).verdict).toBe(verdict);
  });

  it('is a violation where it calls a fresh row stale', () => {
    const outcome = { failure: 'rejected', message: 'StaleStateException: no row' };
    expect(judged('hibernate', swap, outcome)).toMatchObject({
      verdict: 'violation',
      rule: 'no-false-failure',
    });
  });
});

describe('a limitation', () => {
  const documented = (orm, scenario) => judged(orm, scenario, { failure: 'unique-violation' }).documented;

  it.each(['hibernate', 'eclipselink', 'sqlalchemy'])('cites the order that %s documents', (orm) => {
    expect(documented(orm, reuse).url).toMatch(/^https:/);
  });

  it('cites the limit on required cycles for a one-way collection too', () => {
    const looped = sketch({
      relations: ['Node.children one-to-many Node required'],
      given: 'n: Node {children: [n]}',
      steps: 'load n children; new m Node; add n.children m; persist m; flush',
    });
    expect(judged('sqlalchemy', looped, { failure: 'rejected' }).documented.url).toContain('post-update');
  });

  it('names the setting that lifts it', () => {
    expect(documented('eclipselink', reuse).liftedBy).toContain('setShouldPerformDeletesFirst');
  });

  it('is not documented where the manual is silent, or its order is not the cause', () => {
    expect([documented('mikro-orm', reuse), documented('hibernate', swap)]).toEqual([undefined, undefined]);
  });
});
