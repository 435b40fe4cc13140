/** For the tests of the faults: those that a case of the catalogue shows, with its short answer without and with each. */
import type { Fault } from './faults.js';

const OLD = 'keeps the old value';
const OTHER = 'stores another value';

export const catalogueExamples = {
  'snapshot-shares-value': ['mutable-value-is-edited-in-place/array', 'stores it', OLD],
  'snapshot-copies-one-level': ['json-is-edited-in-place/nested', 'stores it', OLD],
  'values-compared-by-identity': [
    'value-is-left-as-it-is/equal-time',
    'sends no update',
    'updates needlessly',
  ],
  'zero-stored-as-null': ['value-is-zero-or-empty/zero', 'stores it', 'stores null'],
  'instant-loses-zone': ['time-is-saved-outside-utc/instant', 'gives it back', OTHER],
  'value-converted-twice': ['mutable-value-is-edited-in-place/converted', 'stores it', OTHER],
  'bigint-read-as-float': ['number-has-many-digits/bigint', 'gives it back', 'shows another value'],
  'json-drops-proto-key': ['value-has-awkward-parts/proto-key', 'gives it back', OTHER],
  'array-drops-nulls': ['value-has-awkward-parts/null-in-array', 'gives it back', OTHER],
  'nested-part-not-updated': ['embedded-part-changes/nested', 'stores it', OLD],
  'replaced-embedded-keeps-link': ['embedded-value-is-set-to-null/with-a-link', 'stores it', OLD],
  'text-key-taken-for-number': ['key-is-not-a-number/leading-zero', 'stores it', OLD],
  'columns-from-first-row': ['rows-name-different-columns/insert', 'stores it', 'stores null'],
  'returned-keys-reversed': ['insert-returns-keys/identity', 'gives each key', 'gives wrong keys'],
  'direct-write-skips-converter': ['direct-write-meets-a-converter/update', 'stores it', OTHER],
  'stale-version-accepted': ['direct-write-has-a-stale-version/update', 'refuses', 'stores it'],
  'delete-takes-first-row': ['parent-is-deleted-directly/on-delete-cascade', 'deletes it', 'keeps it'],
  'upsert-nulls-unnamed': ['upsert-omits-a-column/by-unique-field', 'keeps it', 'stores null'],
  'upsert-writes-closed-field': ['direct-write-names-a-fixed-column/upsert', OLD, 'stores it'],
  'upsert-ignores-condition': ['upsert-is-told-to-skip/unmet-condition', OLD, 'stores it'],
  'keeping-upsert-overwrites': ['upsert-is-told-to-skip/on-any-conflict', OLD, 'stores it'],
  'upserted-object-left-stale': [
    'upserted-row-is-looked-at/by-key',
    'shows the new value',
    'shows the old value',
  ],
} satisfies Partial<Record<Fault, [name: string, correct: string, faulty: string]>>;
