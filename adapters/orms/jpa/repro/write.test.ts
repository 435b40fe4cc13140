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

test('says that a server database must be empty', () => {
  expect(written({ database: 'mariadb' }, 'README.md')).toMatch(/DATABASE_URL.*must name an empty database/);
  expect(written({}, 'README.md')).not.toContain('DATABASE_URL');
});

test.each(['Tray', 'cups', 'cup', 'tray_id', 'c'])('refuses %s as anything but an identifier', (name) => {
  const plan = planFor(hibernate, { mapping, given }, {});
  const altered = JSON.stringify(plan).replaceAll(`"${name}"`, () => JSON.stringify(HOSTILE));
  expect(() => hibernate.reproducer.write(JSON.parse(altered))).toThrow(InputError);
});
