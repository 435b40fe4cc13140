/** An embedded value that is stored as one JSON document. */

import type { FieldLayout } from '../layout.js';
import { canonical, jsonText, parsedJson, UNREADABLE } from '../types/canonical.js';

type Document = { [key: string]: unknown };

/** What a given document holds beside its mapped parts, if its mapping says `unmapped`. */
export const UNMAPPED_ENTRY = { legacy_entry: 'x' };

/** Null where no part has a value. The parts of a nested value that has none are left out together. */
export function documentOf(parts: [FieldLayout, string | null][], hasUnmapped: boolean): string | null {
  const build = (depth: number, own: typeof parts): Document | null => {
    if (own.every(([, value]) => value === null)) return null;
    const keyOf = ([{ jsonPath = [] }]: (typeof parts)[number]): string => jsonPath[depth] ?? '';
    const entries = own.map((part) => {
      const [{ jsonPath = [], type }, value] = part;
      if (jsonPath.length > depth + 1)
        return [
          keyOf(part),
          build(
            depth + 1,
            own.filter((other) => keyOf(other) === keyOf(part)),
          ),
        ];
      return [keyOf(part), type === 'integer' && value !== null ? Number(value) : value];
    });
    return Object.fromEntries(entries);
  };
  const document = build(0, parts);
  return document && jsonText({ ...document, ...(hasUnmapped && UNMAPPED_ENTRY) });
}

/** A missing entry is null. One of the wrong JSON type is shown as JSON, so that it differs from any value. */
export function partIn(stored: string, field: FieldLayout): string | null {
  let value = parsedJson(stored);
  for (const key of field.jsonPath ?? []) {
    if (value === null) return null;
    if (typeof value !== 'object') return UNREADABLE + stored;
    value = Object.hasOwn(value, key) ? (value as Document)[key] : null;
  }
  if (value === null) return null;
  const isRight = typeof value === (field.type === 'integer' ? 'number' : 'string');
  return (isRight ? canonical(field, String(value)) : undefined) ?? UNREADABLE + jsonText(value);
}
