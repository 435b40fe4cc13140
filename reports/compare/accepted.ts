/** The file of accepted changes. An entry is known by its scenario, which each comparison plays again. */

import { z } from 'zod';
import { omit } from '../../base/collections.js';
import { CHANGE_KINDS } from '../../oracle/compare/change.js';
import { entriesIn, entrySchema, keyOf, type ListFile } from '../baseline/format.js';
import { editList, rewriteFile } from '../baseline/list-file.js';
import type { BaselineUpdate } from '../baseline/update.js';
import type { Comparisons } from './format.js';

const ACCEPTED_FORMAT = 1;

const { scenario, ...head } = entrySchema.omit({ unconfirmed: true }).shape;

const entry = z.strictObject({
  ...head,
  /** For people. */
  title: z.string().optional(),
  /** The entry holds for as long as its scenario gives these two. */
  kind: z.enum(CHANGE_KINDS),
  difference: z.string(),
  scenario,
});

export const acceptedSchema = z
  .strictObject({
    $schema: z.string().optional(),
    format: z.literal(ACCEPTED_FORMAT),
    changes: z.array(entry).nullable(),
  })
  .meta({ title: 'flushcheck accepted changes, format 1' });

export type AcceptedChange = z.infer<typeof entry>;

export type AcceptedUpdate = BaselineUpdate<AcceptedChange>;

const FILE: ListFile<AcceptedChange> = {
  key: 'changes',
  format: ACCEPTED_FORMAT,
  header:
    ' Accepted changes. Give any of them a `reason` or a `link`: `--update-accept` keeps those, and comments.',
  schema: acceptedSchema,
};

/** Throws an `InputError` that gives the line of each problem. */
export function readAccepted(file: string): AcceptedChange[] {
  return entriesIn(FILE, file);
}

/** Adds what would fail the comparison, and removes what has lapsed. The entries of other targets stay as they are. */
export function updateAccepted(file: string, { comparisons }: Comparisons): AcceptedUpdate {
  return rewriteFile(file, (old) =>
    editList(FILE, old, file, (list) => {
      const update: AcceptedUpdate = { added: [], removed: [], replaced: [], entries: 0 };
      for (const { new: now, database, changes, lapsed = [] } of comparisons) {
        const place = { orm: now.name, database: database.name };
        for (const item of lapsed.flatMap((id) => list.find(keyOf({ ...place, id })) ?? []))
          update.removed.push(list.remove(item));
        for (const { id, title, kind, difference, scenario, accepted } of changes) {
          if (accepted || kind === 'fix' || list.find(keyOf({ ...place, id }))) continue;
          const added = { id, ...place, title, kind, difference, scenario: omit(scenario, 'name') };
          update.added.push(added);
          list.add(added);
        }
      }
      return { ...update, entries: list.items.length };
    }),
  );
}
