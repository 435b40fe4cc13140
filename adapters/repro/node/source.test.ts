import { runInThisContext } from 'node:vm';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { block, literal } from './source.js';

const PIECES = ["'", '"', '`', '\\', '\n', '\r', '\u2028', '\ud800', '$', '{', '}', '*/', 'a', '__proto__'];
const text = fc.string({ unit: fc.constantFrom(...PIECES) });

test('a literal evaluates to its data, however deep it is indented', () => {
  const data = fc.array(fc.tuple(text, fc.oneof(text, fc.array(text)))).map(Object.fromEntries);
  fc.assert(
    fc.property(data, (value) => {
      const source = block('(() =>', [`return ${literal(value)};`], ')()');
      expect(JSON.stringify(runInThisContext(source))).toBe(JSON.stringify(value));
    }),
  );
});

test('a literal hides the pragmas that a test runner looks for', () => {
  // In pieces, or the runner of this very file would find it.
  const pragma = ['@vitest', 'environment jsdom'].join('-');
  expect(literal(pragma)).not.toContain('@');
  expect(runInThisContext(literal(pragma))).toBe(pragma);
});
