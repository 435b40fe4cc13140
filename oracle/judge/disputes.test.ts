import { expect, it } from 'vitest';
import { judged } from '../../testing/judging.js';
import { sketch } from '../../testing/notation.js';

const orphaning = ['Cup.tray many-to-one Tray.cups+orphans'];
const plain = ['Cup.tray many-to-one Tray.cups'];
const tagged = ['Cup.trays many-to-many Tray.cups'];
const given = 'a: Tray; b: Tray; c: Cup {tray: a}';
const move = 'load a cups; load b; set c.tray b; drop a.cups c';

it.each([
  ['mikro-orm', orphaning, given, move, 'a: Tray; b: Tray', 'Orphan removal'],
  [
    'mikro-orm',
    orphaning,
    'a: Tray; b: Tray',
    'load a cups; load b; new c Cup {tray: a}; persist c; flush open; set c.tray b; drop a.cups c',
    'a: Tray; b: Tray',
    'Orphan removal',
  ],
  [
    'mikro-orm',
    orphaning,
    'a: Tray; b: Tray',
    'load a cups; load b; new c Cup {tray: b}; persist c; flush open; drop a.cups c',
    'a: Tray; b: Tray',
    undefined,
  ],
  ['mikro-orm', plain, given, move, 'a: Tray; b: Tray; c: Cup', undefined],
  [
    'mikro-orm',
    tagged,
    'a: Tray; c: Cup',
    'load a; load c trays; add c.trays a; drop c.trays a',
    'a: Tray; c: Cup {trays: [a]}',
    'Propagation',
  ],
  [
    'mikro-orm',
    tagged,
    'a: Tray; c: Cup',
    'load a cups; load c trays; add c.trays a; drop c.trays a',
    'a: Tray; c: Cup {trays: [a]}',
    undefined,
  ],
  ['openjpa', plain, given, 'load a cups; remove c', 'a: Tray; b: Tray', '4.0 draft'],
  [
    'openjpa',
    tagged,
    'a: Tray; c: Cup {trays: [a]}',
    'load a cups; load c trays; remove a',
    'c: Cup',
    undefined,
  ],
  ['eclipselink', orphaning, given, 'load a cups; drop a.cups c; add a.cups c', 'a: Tray; b: Tray', '2.11'],
  ['eclipselink', plain, 'a: Tray', 'load a; reopen; persist a', 'a: Tray', 'validate-existence'],
  ['openjpa', plain, 'a: Tray', 'load a; reopen; persist a', 'a: Tray', undefined],
])('%s, %s, from %s: %s', (orm, relations, rows, steps, stored, page) => {
  const judgement = judged(orm, sketch({ relations, given: rows, steps: `${steps}; flush` }), { stored });
  expect(judgement.verdict).toBe('violation');
  expect(judgement.disputed?.title).toEqual(page && expect.stringContaining(page));
});

it.each([
  [{ array: true }, ['a,b'], 'ArrayType'],
  [{ array: true }, ['a"b'], undefined],
  [{ type: 'bigint' }, 2 ** 53, 'BigInt'],
  [{ type: 'bigint' }, 2 ** 53 - 1, undefined],
  [{ type: 'json' }, JSON.parse('{"__proto__":0}'), 'changelog'],
  [{ type: 'json' }, { constructor: 0 }, undefined],
])('mikro-orm loses a patch of %j to %j on SQLite', (field, value, page) => {
  const patch = { op: 'patch', object: 'c', values: { note: JSON.stringify(value) } };
  const scenario = sketch({
    entities: { Cup: { fields: { note: field } } },
    given: 'c: Cup',
    steps: `load c; ${JSON.stringify(patch)}; flush`,
  });
  const judgement = judged('mikro-orm', scenario, { dialect: 'sqlite' });
  expect(judgement.verdict).toBe('violation');
  expect(judgement.disputed?.title).toEqual(page && expect.stringContaining(page));
});

it.each([
  ['drop a.cups c', 'Relation options'],
  ['add a.cups c', undefined],
])('TypeORM deletes a member whose link shares a required column: %s', (edit, page) => {
  const shared = sketch({
    entities: { Tray: { key: 'composite' }, Cup: { key: 'composite' } },
    relations: ['Cup.tray many-to-one Tray.cups sharesPart'],
    given: 'a: Tray; c: Cup {tray: a}',
    steps: `load a cups; ${edit}; flush`,
  });
  const judgement = judged('typeorm', shared, { stored: 'a: Tray' });
  expect(judgement.verdict).toBe('violation');
  expect(judgement.disputed?.title).toEqual(page && expect.stringContaining(page));
});

it.each([
  ['a: Tray; b: Tray', 'Relation options'],
  ['a: Tray; b: Tray; c: Cup {tray: b}', undefined],
])('TypeORM loses a row that points at a moved member, and leaves %s', (stored, page) => {
  const covered = sketch({
    relations: ['Lid.cup many-to-one Cup.lids+orphans cascade', 'Cup.tray many-to-one Tray.cups required'],
    given: `${given}; l: Lid {cup: c}`,
    steps: `load l cup; set l.cup null; set l.cup c; ${move}; flush`,
  });
  const judgement = judged('typeorm', covered, { stored });
  expect(judgement.verdict).toBe('violation');
  expect(judgement.disputed?.title).toEqual(page && expect.stringContaining(page));
});

const derived = (key) => ({ Tray: { key }, Cup: { key: { derivedFrom: ['tray'] } } });
const keyed = ['Cup.tray one-to-one Tray.cup', 'Lid.cup many-to-one Cup'];

it('marks a link that TypeORM drops while its target still waits for a key', () => {
  const steps = 'new a Tray; new c Cup {tray: a}; new l Lid {cup: c}; persist a; persist c; persist l; flush';
  const stored = 'a: Tray; c: Cup {tray: a}; l: Lid';
  const disputes = ['generated', 'assigned'].map(
    (key) =>
      judged('typeorm', sketch({ entities: derived(key), relations: keyed, steps }), { stored }).disputed
        ?.title,
  );
  expect(disputes).toEqual([expect.stringContaining('Primary columns'), undefined]);
});

it.each([
  [
    'mikro-orm',
    {
      relations: tagged,
      given: 'a: Tray; c: Cup {trays: [a]}',
      steps: 'load c trays; drop c.trays a; add a.cups c',
    },
    'unloaded-relation',
  ],
  [
    'openjpa',
    { relations: orphaning, given: 'c: Cup', steps: 'load c; new a Tray; add a.cups c; remove a' },
    'reversed-lifecycle',
  ],
  [
    'typeorm',
    {
      entities: derived('assigned'),
      relations: keyed,
      given: 'a: Tray',
      steps: 'load a; new c Cup; set a.cup c; persist c',
    },
    'changed-key',
  ],
])('%s is not accused where its documents give no ground: %j', (orm, { steps, ...rest }, question) => {
  expect(judged(orm, sketch({ ...rest, steps: `${steps}; flush` }), {})).toMatchObject({
    verdict: 'unspecified',
    question,
  });
});
