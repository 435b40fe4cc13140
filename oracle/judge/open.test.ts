import { describe, expect, it } from 'vitest';
import { judged } from '../../testing/judging.js';
import { sketch } from '../../testing/notation.js';

const entities = { Tray: { fields: { note: {} } }, Cup: { fields: { note: {} } } };
const given = 'a: Tray; b: Tray; c: Cup {tray: a}; d: Cup {tray: a}';
const scenario = (options, steps) =>
  sketch({
    entities,
    relations: [`Cup.tray many-to-one Tray.cups${options}`],
    given,
    steps: `${steps}; flush`,
  });
const text = ({ verdict, answer, symptom }) => `${verdict} ${answer ?? symptom ?? ''}`.trim();

describe('an orphan that MikroORM is told of only through the other side', () => {
  const open = scenario('+orphans', 'load a cups; set c.tray null; set d.note x');
  const others = 'a: Tray; b: Tray; d: Cup {tray: a, note: x}';
  it.each([
    [{ stored: `${others}; c: Cup` }, 'unspecified keeps-row'],
    [{ stored: others }, 'unspecified deletes-row'],
    [{ failure: 'rejected' }, 'unspecified rejects'],
    [{ failure: 'crash' }, 'violation crash'],
    [{ failure: 'invalid-sql' }, 'violation invalid-sql'],
    [{ failure: 'hang' }, 'violation hang'],
    [{ stored: 'a: Tray; b: Tray' }, 'violation row-lost'],
    [{ stored: 'a: Tray; b: Tray; d: Cup {tray: a}' }, 'violation edit-lost'],
    [{ stored: 'a: Tray; d: Cup {tray: a, note: x}' }, 'violation row-lost'],
    [{ stored: `${others}; c: Cup {note: y}` }, 'violation value-wrong'],
  ])('%j: %s', (outcome, expected) => {
    expect(text(judged('mikro-orm', open, outcome))).toBe(expected);
  });

  it('asks of a crash only that it does not happen', () => {
    expect(judged('mikro-orm', open, { failure: 'crash' })).toMatchObject({
      mayRefuse: true,
      expected: null,
    });
  });
});

it.each([
  ['{cups: [c]}', 'unspecified inserts-row'],
  ['{}', 'violation row-added'],
])('lets a merge that inserts an unsaved target insert only what that holds: %s', (values, expected) => {
  const merged = sketch({
    relations: ['Cup.tray many-to-one Tray.cups', 'Lid.tray many-to-one Tray'],
    steps: `new c Cup; new a Tray ${values}; new l Lid {tray: a}; merge l; flush`,
  });
  expect(text(judged('eclipselink', merged, { stored: 'a: Tray; c: Cup; l: Lid {tray: a}' }))).toBe(expected);
});

it('excuses a crash where the specification forbids the program, but no hang', () => {
  const moved = scenario('+orphans', 'load a cups; load b cups; drop a.cups c; add b.cups c; set c.tray b');
  expect(text(judged('hibernate', moved, { failure: 'crash' }))).toBe('unspecified crashes');
  expect(text(judged('hibernate', moved, { failure: 'hang' }))).toBe('violation hang');
});

it.each([
  [['c', 'd', 'e'], 'conforms'],
  [['c', 'd', 'e', 'e'], 'violation wrong-members'],
])('a collection that holds %j after one add: %s', (members, expected) => {
  const added = scenario('+persist', 'load a; new e Cup {tray: a}; add a.cups e; load a cups');
  const observations = [{ step: 3, object: 'a', property: 'cups', members }];
  const stored = `${given}; e: Cup {tray: a}`;
  expect(text(judged('hibernate', added, { stored, observations }))).toBe(expected);
});

it.each([
  ['hibernate', 'load c; load b; set c.tray b; load a cups; load b cups'],
  ['sqlalchemy', 'load c; load b; set c.tray b; load a cups; load b cups'],
  ['mikro-orm', 'load c; load b; set c.tray b; load a cups; load b cups'],
])('a load after an edit changes nothing on %s', (orm, steps) => {
  const moved = 'a: Tray; b: Tray; c: Cup {tray: b}; d: Cup {tray: a}';
  expect(text(judged(orm, scenario('', steps), { stored: moved }))).toBe('conforms');
  expect(text(judged(orm, scenario('', steps), {}))).toMatch(/^violation link-/);
});

it('leaves open a replacement that an expired SQLAlchemy collection takes for no change', () => {
  const steps = 'load a cups; load b; flush; add b.cups c; replace a.cups c d';
  expect(judged('sqlalchemy', scenario('', steps), {})).toMatchObject({ question: 'load-after-edit' });
});

it.each([
  [
    'Tray.cups one-to-many Cup',
    'a: Tray {cups: [c]}; c: Cup',
    'load a cups; new t Tray; add t.cups c; drop a.cups c',
    'unsaved-target',
  ],
  [
    'Tray.cup+orphans one-to-one Cup',
    'a: Tray {cup: c}; c: Cup',
    'load a cup; new t Tray; set t.cup c; set a.cup null',
    'unsaved-target',
  ],
  [
    'Cup.tray many-to-one Tray.cups+orphans',
    '',
    'new c Cup; new t Tray; set c.tray t; persist c; set c.tray null',
    'passing-orphan',
  ],
])(
  'leaves open what an unsaved parent does to a SQLAlchemy child, under %s',
  (relation, rows, steps, question) => {
    const unsaved = sketch({ relations: [relation], given: rows, steps: `${steps}; flush` });
    expect(judged('sqlalchemy', unsaved, {})).toMatchObject({ verdict: 'unspecified', question });
  },
);

it('finds a second object for a row, although pending edits leave the members open', () => {
  const edited = scenario('', 'load c; set c.tray null; load a cups');
  const observations = [{ step: 2, object: 'a', property: 'cups', members: ['d'], twins: ['d'] }];
  expect(text(judged('mikro-orm', edited, { observations }))).toBe('violation two-objects');
});

it('lets an ORM take a removed object out of a collection before the flush', () => {
  const removed = scenario('', 'load a cups; remove c; inspect a');
  const observations = [{ step: 2, object: 'a', property: 'cups', members: ['d'] }];
  const stored = 'a: Tray; b: Tray; d: Cup {tray: a}';
  expect(text(judged('mikro-orm', removed, { stored, observations }))).toBe('conforms');
});

describe('a new object that TypeORM meets with no cascade', () => {
  const joins = scenario('', 'load b cups; new e Cup; add b.cups e');
  it.each([
    [{}, 'conforms'],
    [{ failure: 'foreign-key-violation' }, 'conforms'],
    [{ stored: `${given}; e: Cup {tray: b}` }, 'violation row-added'],
  ])('gets no row. %j: %s', (outcome, expected) => {
    expect(text(judged('typeorm', joins, outcome))).toBe(expected);
  });

  it('leaves open whether a to-one keeps its old target', () => {
    const replaces = scenario('', 'load c; new e Tray; set c.tray e');
    expect(text(judged('typeorm', replaces, {}))).toBe('unspecified skips-row');
  });
});

it.each([
  ['set c.code y; new e Cup {code: y}', 'conforms'],
  ['set c.code y; new e Cup {code: x}', 'limitation unique-violation'],
  ['new e Cup {code: y}', 'violation unique-violation'],
])('TypeORM is asked to write an orphan that it is given: %s', (edits, expected) => {
  const orphaned = sketch({
    entities: { Cup: { fields: { code: { unique: true } } } },
    relations: ['Cup.tray many-to-one Tray.cups+orphans'],
    given: 'a: Tray; c: Cup {code: x, tray: a}',
    steps: `load a cups; ${edits}; drop a.cups c; persist e; flush`,
  });
  expect(text(judged('typeorm', orphaned, { failure: 'unique-violation' }))).toBe(expected);
});

it.each(['hibernate', 'eclipselink', 'openjpa'])('%s must cascade a remove over a many-to-one', (orm) => {
  const upward = sketch({
    relations: ['Cup.tray+remove many-to-one Tray'],
    given: 'a: Tray; c: Cup {tray: a}',
    steps: 'load c; remove c; flush',
  });
  expect(text(judged(orm, upward, { stored: '' }))).toBe('conforms');
  expect(text(judged(orm, upward, { stored: 'a: Tray' }))).toBe('violation row-kept');
});
