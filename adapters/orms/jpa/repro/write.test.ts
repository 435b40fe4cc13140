import { expect, test } from 'vitest';
import { InputError } from '../../../../input/input-error.js';
import type { Mapping } from '../../../../scenario/format.js';
import type { TestPlan } from '../../../repro/plan.js';
import { hibernate } from '../orm.js';
import { HOSTILE, planFor } from '../testing/plans.js';

const mapping: Mapping = {
  entities: { Tray: { key: 'uuid', fields: { name: {} } }, Cup: {} },
  relations: [
    {
      kind: 'many-to-one',
      owner: { entity: 'Cup', property: 'tray' },
      inverse: { entity: 'Tray', property: 'cups' },
      onDelete: 'set-null',
    },
  ],
};
const given = { a: { entity: 'Tray' }, c: { entity: 'Cup', values: { tray: 'a' } } };

function written(rest: Partial<TestPlan>, name: string): string {
  const { files } = hibernate.reproducer.write(planFor(hibernate, { mapping, given }, rest));
  return Object.entries(files).find(([path]) => path.endsWith(name))?.[1] ?? '';
}

test('writes for the API and the annotations that the release has', () => {
  const old = { orm: { name: 'hibernate', version: '5.6.15.Final' } };
  expect(written(old, 'Tray.java')).toMatch(/import javax\.persistence\.Entity;.*@GenericGenerator/s);
  expect(written(old, 'Cup.java')).toContain('on delete set null');
  expect(written(old, 'pom.xml')).toContain('<groupId>org.hibernate</groupId>');
  expect(written({}, 'Tray.java')).toMatch(/import jakarta\.persistence\.Entity;.*GenerationType\.UUID/s);
  expect(written({}, 'Cup.java')).toContain('@OnDelete(action = OnDeleteAction.SET_NULL)');
});

test('gives an entity only the accessors that the test calls', () => {
  const steps: TestPlan['steps'] = [
    { op: 'load', object: 'c', entity: 'Cup', key: 1 },
    { op: 'set', object: 'c', property: 'tray', value: null },
  ];
  expect(written({ steps }, 'Cup.java').match(/\b[gs]et\w+/g)).toEqual(['setTray']);
});

test('keeps a setting as data, and lets it replace one of its own', () => {
  const xml = written({ settings: { 'hibernate.show_sql': '"/><a\n' } }, 'persistence.xml');
  expect(xml.match(/name="hibernate\.show_sql".*/g)).toEqual([
    'name="hibernate.show_sql" value="&#34;/&#62;&#60;a&#10;"/>',
  ]);
  expect(() => written({ settings: { a: '\u0001' } }, 'pom.xml')).toThrow(InputError);
});

test('follows the path of a load that failed, and finds what it never reached', () => {
  const steps: TestPlan['steps'] = [
    { op: 'load', object: 'c', entity: 'Cup', key: 1, with: ['tray'], reached: [] },
    { op: 'remove', object: 'a' },
  ];
  expect(written({ steps }, 'ReproTest.java')).toMatch(
    /c\.getTray\(\)\.getLabel\(\);.*Tray a = em\.find\(.*em\.remove\(a\);/s,
  );
});

test('writes native literals in the zone of the worker, and one stateless call for many rows', () => {
  const fields = { seen: { type: 'instant', in: 'visit' } } as const;
  const rows = ['a', 'b'].map((object) => ({
    object,
    entity: 'Cup',
    key: null,
    values: { seen: '2024-02-29T13:45:00.000Z' },
    links: {},
  }));
  const plan = planFor(
    hibernate,
    { mapping: { entities: { Cup: { key: 'generated', fields } } } },
    {
      steps: [{ op: 'insert', entity: 'Cup', rows, returning: true }],
      checks: [{ kind: 'returned-key', title: 'the key of b', object: 'b', sql: 'select id from cup' }],
    },
  );
  const { files, test: path } = hibernate.reproducer.write(plan);
  for (const line of [
    'TimeZone.setDefault(TimeZone.getTimeZone("Pacific/Marquesas"));',
    'aRow1.getVisit().setSeen(Instant.parse("2024-02-29T13:45:00.000Z"));',
    'session.insertMultiple(List.of(aRow1, bRow2));',
    'String.valueOf(bRow2.getId())',
  ])
    expect(files[path]).toContain(line);
});

test('says that a server database must be empty', () => {
  expect(written({ database: 'mariadb' }, 'README.md')).toMatch(/DATABASE_URL.*must name an empty database/);
  expect(written({}, 'README.md')).not.toContain('DATABASE_URL');
});

test.each(['Tray', 'cups', 'cup', 'tray_id', 'c'])('refuses %s as anything but an identifier', (name) => {
  const plan = planFor(hibernate, { mapping, given }, {});
  const altered = JSON.stringify(plan).replaceAll(`"${name}"`, () => JSON.stringify(HOSTILE));
  expect(() => hibernate.reproducer.write(JSON.parse(altered))).toThrow(InputError);
});

test('brings the validator of the right generation, and only where the mapping asks for it', () => {
  const { layout } = planFor(hibernate, { mapping: { ...mapping, settings: ['validated'] }, given }, {});
  const old = { layout, orm: { name: 'hibernate', version: '5.6.15.Final' } };
  expect(written({}, 'pom.xml')).not.toContain('validator');
  expect(written({ layout }, 'pom.xml')).toMatch(/hibernate-validator<.*\n.*>8\./);
  expect(written(old, 'pom.xml')).toMatch(/hibernate-validator<.*\n.*>6\./);
  expect(written(old, 'Tray.java')).toMatch(/import javax\.validation\.constraints\.Size;.*@NotNull/s);
});

test.each([
  [false, 'private CupKey id = new CupKey();'],
  [true, 'private CupKey id;'],
])('starts an embedded key as nullKey: %s says', (nullKey, line) => {
  const link: Mapping = {
    entities: { Tray: {}, Cup: { key: { derivedFrom: ['left', 'right'] }, nullKey } },
    relations: ['left', 'right'].map((property) => ({
      kind: 'many-to-one',
      owner: { entity: 'Cup', property },
      inverse: { entity: 'Tray' },
    })),
  };
  const { layout } = planFor(hibernate, { mapping: link, given: {} }, {});
  expect(written({ layout }, 'Cup.java')).toContain(line);
});
