import { expect, test } from 'vitest';
import type { FieldSpec } from '../../../scenario/format.js';
import { modelOf } from '../../../scenario/layout-of.js';
import type { Mutation } from '../../../scenario/types/mutation.js';
import { Classes } from './classes.js';
import { Scope } from './scope.js';
import { ValueEdits } from './value-edits.js';
import { ValueSource } from './values.js';

function editsFor(field: FieldSpec): ValueEdits {
  const { layout } = modelOf({ entities: { Cup: { fields: { part: field } } } });
  const classes = new Classes(layout, new Scope([], true));
  return new ValueEdits(classes, new ValueSource(classes), String);
}

test.each<[FieldSpec, string, string]>([
  [{ type: 'bigint' }, '9007199254740993', '9007199254740993n'],
  [{ type: 'timestamp' }, '2024-02-29T13:45:00.000', "new Date('2024-02-29T13:45:00.000')"],
  [{ type: 'binary' }, '00ff', "Buffer.from('00ff', 'hex')"],
  [{ type: 'json' }, '{"__proto__":[1]}', "{ ['__proto__']: [1] }"],
  [{ type: 'converted' }, "it's", 'new Wrapper("it\'s")'],
  [{ type: 'integer', array: true }, '[1,null]', '[1, null]'],
])('a value of %j is a native literal', (field, text, source) => {
  expect(editsFor(field).set('Cup', 'cup', 'part', text)).toEqual([`cup.part = ${source};`]);
});

test.each<[FieldSpec, Mutation, string]>([
  [{ type: 'json' }, { at: ['a b', 0] }, "cup.part['a b'].splice(0, 1);"],
  [{ type: 'json' }, { at: ['a'] }, 'delete cup.part.a;'],
  [{ array: true }, { at: [2], value: null }, 'cup.part![2] = null;'],
  [{ type: 'binary' }, { at: [0], value: 'ff' }, 'cup.part![0] = 0xff;'],
  [{ type: 'converted', in: 'address' }, { value: 'b' }, "cup.address!.part!.text = 'b';"],
])('an edit in place of %j assigns nothing to the field', (field, mutation, source) => {
  const step = { op: 'mutate', object: 'cup', property: 'part', ...mutation } as const;
  expect(editsFor(field).mutate('Cup', 'cup', step)).toBe(source);
});

test('setting a part first makes the embedded values on the way', () => {
  expect(editsFor({ in: 'address.geo' }).set('Cup', 'cup', 'part', 'a')).toEqual([
    'cup.address ??= new CupAddress();',
    'cup.address.geo ??= new CupAddressGeo();',
    "cup.address.geo.part = 'a';",
  ]);
});
