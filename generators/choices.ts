import fc from 'fast-check';
import { Choices } from '../features/choices.js';

export const choicesArbitrary: fc.Arbitrary<Choices> = fc
  .noBias(fc.infiniteStream(fc.nat(), { noHistory: true }))
  .map((numbers) => new Choices(numbers));
