import { expect, it } from 'vitest';
import { steadyStack } from './stack.js';

it('keeps the top of a stack', () => {
  const stack = Array.from({ length: 30 }, (_, index) => `f${index}`);
  expect(steadyStack({ type: 'TypeError', message: '', stack })).toEqual(stack.slice(0, 10));
});

it('gives one stack for an overflow, wherever the stack ran out', () => {
  const overflow = (...stack) => steadyStack({ type: 'StackOverflowError', message: '', stack });
  expect([overflow('leaf', 'b', 'a', 'b', 'a'), overflow('a', 'b', 'a', 'b')]).toEqual([
    ['a', 'b'],
    ['a', 'b'],
  ]);
});
