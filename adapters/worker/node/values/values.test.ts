import { expect, test } from 'vitest';
import type { Typed } from '../../../../scenario/types/canonical.js';
import { type Mutation, mutated } from '../../../../scenario/types/mutation.js';
import { Shapes } from '../shapes.js';
import { Values } from './values.js';

const values = new Values(new Shapes({ entities: [], relations: [] }), () => undefined);

test.for<[Typed, unknown, string]>([
  [{ type: 'boolean' }, 1, 'number: 1'],
  [{ type: 'integer', array: true }, ['1'], "object: [ '1' ]"],
  [{ type: 'instant' }, '2024-02-29T13:45:00.000Z', "string: '2024-02-29T13:45:00.000Z'"],
  [{ type: 'json' }, '{}', '"{}"'],
])('a %j that holds %j is not repaired', ([field, value, text]) => {
  expect(values.text(field, value)).toBe(text);
});

test.for<[Typed, string, Mutation]>([
  [{ type: 'json' }, '{"a":[1,2]}', { at: ['a', 0] }],
  [{ type: 'json' }, '{}', { at: ['__proto__'], value: '{"b":1}' }],
  [{ array: true }, '["a"]', { at: [1], value: null }],
  [{ type: 'binary' }, '0102', { at: [1], value: 'ff' }],
  [{ type: 'timestamp' }, '2024-02-29T13:45:00.000', { value: '1969-12-31T23:59:59.999' }],
])('a %j of %s is edited by %j as the model edits it', ([field, text, mutation]) => {
  const held = values.native(field, text);
  values.mutate(field, held, mutation);
  expect(values.text(field, held)).toBe(mutated(field, text, mutation));
});
