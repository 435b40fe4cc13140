import { describe, expect, it } from 'vitest';
import { sketch } from '../../testing/notation.js';
import { decode, encode } from '../storage/encoding.js';
import { canonical } from './canonical.js';
import { mutated } from './mutation.js';

it.each([
  ['integer', '+007', '7'],
  ['integer', '2147483648', undefined],
  ['bigint', '9223372036854775807', '9223372036854775807'],
  ['decimal', '-0.0', '0'],
  ['decimal', '100.5000', '100.5'],
  ['decimal', '0.00001', undefined],
  ['date', '2023-02-29', undefined],
  ['timestamp', '2024-02-29 13:45', '2024-02-29T13:45:00.000'],
  ['timestamp', '2024-02-29T13:45:00.120000', '2024-02-29T13:45:00.120'],
  ['timestamp', '2024-02-29T13:45:00.0001', undefined],
  ['instant', '2024-02-29T13:45:00', undefined],
  ['binary', 'FF0', undefined],
  ['json', '{ "b": 1.0, "__proto__": [null] }', '{"__proto__":[null],"b":1}'],
  ['json', '"\\u0000"', undefined],
])('the %s %s is written %s', (type, text, form) => {
  expect(canonical({ type }, text)).toBe(form);
});

it.each([
  [{ type: 'instant' }, { instant: 'local' }, '2024-01-15T03:00:00.000Z', '2024-01-14 17:30:00.000'],
  [{ type: 'date' }, { date: 'local-epoch-millis' }, '1970-01-01', '34200000'],
  [{ type: 'converted' }, {}, '<a>', '<<a>>'],
  [{ array: true }, { array: 'quoted-comma-separated' }, '["a,b","","\\"q\\""]', '"a,b",,"\\"q\\""'],
  [{ type: 'converted' }, {}, 'unreadable: a', 'a'],
  [{ type: 'date' }, { date: 'epoch-millis' }, 'unreadable: 34200000', '34200000'],
  [{ type: 'boolean' }, {}, 'unreadable: true', 'true'],
])('%j under %j: %s is stored as %s', (field, encodings, text, stored) => {
  expect([encode(field, text, encodings), decode(field, stored, encodings)]).toEqual([stored, text]);
});

it.each([
  [{ type: 'json' }, '{"a":[1,2]}', { at: ['a', 0] }, '{"a":[2]}'],
  [{ type: 'json' }, '{}', { at: ['__proto__'], value: null }, '{"__proto__":null}'],
  [{ type: 'json' }, '{}', { at: ['constructor', 'a'], value: '1' }, undefined],
  [{ type: 'integer', array: true }, '[1]', { at: [1], value: '0' }, '[1,0]'],
  [{ array: true }, '["a"]', { at: [1] }, undefined],
  [{ type: 'binary' }, '0102', { at: [1], value: 'ff' }, '01ff'],
])('%j: %s, edited by %j, is %s', (field, current, mutation, result) => {
  expect(mutated(field, current, mutation)).toBe(result);
});

describe('a scenario is refused', () => {
  const fields = {
    price: { type: 'decimal' },
    details: { type: 'json' },
    city: { in: 'address' },
    code: { unique: true },
  };
  it.each([
    ['set c.price cheap', /steps\[1\].value.*Cup.price takes a decimal/s],
    ['set c.price 1.50', /write this value as "1.5"/],
    ['{op: mutate, object: c, property: price, value: "1"}', /cannot be changed in place/],
    ['{op: mutate, object: c, property: details, value: "1"}', /"at" lists the keys/],
    ['{op: embed, object: c, property: adress, values: null}', /address/],
    ['{op: embed, object: c, property: address, values: {code: a}}', /part of address/],
    ['{op: insert, entity: Cup, rows: {c: {}}}', /"c" is taken/],
    ['{op: update, entity: Cup, rows: {c: {}}}', /at least one value/],
    ['{op: update, entity: Cup, rows: {c: {code: a}}, stale: true}', /has no version/],
    ['{op: upsert, entity: Cup, rows: {d: {}}}', /"on" must name a unique field/],
    ['{op: upsert, entity: Cup, rows: {d: {}}, on: code}', /known by its code/],
    ['{op: delete, entity: Cup, rows: [c, c]}', /listed twice/],
  ])('for %s', (step, message) => {
    const entities = { Cup: { key: 'generated', fields } };
    expect(() => sketch({ entities, given: 'c: Cup', steps: `load c; ${step}` })).toThrow(message);
  });

  it.each([
    [{ fields: { a: { type: 'json', unique: true } } }, /cannot be unique/],
    [{ fields: { a: { type: 'json', array: true } } }, /an array holds one of/],
    [{ fields: { a: { in: 'a' } } }, /already has a property "a"/],
    [{ fields: { a: { in: 'b', type: 'date' } }, documents: { b: {} } }, /text or an integer/],
    [{ fields: { a: { in: 'b' } }, documents: { c: {} } }, /embedded value of Cup/],
  ])('for the entity %j', (Cup, message) => {
    expect(() => sketch({ entities: { Cup }, steps: 'flush' })).toThrow(message);
  });
});
