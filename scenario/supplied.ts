/** The fields whose values come from the database, the ORM or a hook, and never from the program. */
import type { FieldSpec } from './format.js';
import type { FieldLayout } from './layout.js';
import { ANY, type FieldValue, scalarIn } from './values.js';

/** A stamp is compared as one of two words, since no run has the clock of another. */
export const [EARLIER, NOW] = ['earlier', 'now'];
/** The stamp of every given row. */
export const GIVEN_STAMP = '2001-02-03T04:05:06.000Z';

/** A generated column holds its source and then this. */
export const GENERATED_SUFFIX = '!';

/** What each hook puts into its field. */
export const HOOK_VALUES = { insert: 'inserted', update: 'updated', flush: 'flushed', upsert: 'upserted' };

export function isSupplied({
  generatedFrom,
  stamp,
  hook,
}: Pick<FieldSpec, 'generatedFrom' | 'stamp' | 'hook'>): boolean {
  return !!(generatedFrom ?? stamp ?? hook);
}

/** Those to which a program gives values. */
export function ownFields({ fields }: { fields: FieldLayout[] }): FieldLayout[] {
  return fields.filter((field) => !isSupplied(field));
}

/** Any other time stays as it is, and so differs from both. */
export function stampWord(instant: string): string {
  if (instant === GIVEN_STAMP) return EARLIER;
  return /^2(0[2-9]|[1-9])/.test(instant) ? NOW : instant;
}

export function withGenerated(
  layouts: FieldLayout[],
  fields: Record<string, FieldValue>,
): Record<string, FieldValue> {
  const generated = layouts.flatMap(({ name, generatedFrom }) => {
    const source = generatedFrom ? scalarIn(fields[generatedFrom]) : undefined;
    return source === undefined
      ? []
      : [[name, source === null || source === ANY ? source : source + GENERATED_SUFFIX]];
  });
  return { ...fields, ...Object.fromEntries(generated) };
}
