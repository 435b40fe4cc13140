import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { Choices } from '../features/choices.js';

type Place = (string | number)[];

const choicesArbitrary: fc.Arbitrary<Choices> = fc
  .noBias(fc.infiniteStream(fc.nat(), { noHistory: true }))
  .map((numbers) => new Choices(numbers));

/** The same place always gives the same value. */
export function draw<T>(arbitrary: fc.Arbitrary<T>, ...place: Place): T {
  const seed = createHash('sha256').update(place.join('/')).digest().readInt32BE();
  return fc.sample(arbitrary, { seed, numRuns: 1, unbiased: true })[0] as T;
}

export function choicesAt(...place: Place): Choices {
  return draw(choicesArbitrary, ...place);
}
