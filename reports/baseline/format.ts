/** The baseline: a file of known findings, by id, ORM and database. */
import { z } from 'zod';
import { checked } from '../../input/checked.js';
import { parseText } from '../../input/document.js';
import type { Problem } from '../../input/problem.js';
import { readText } from '../../input/read-text.js';
import { scenarioSchema } from '../../scenario/format.js';
import { problemsOf } from '../../scenario/validation/scenario.js';
import type { TargetResult } from '../results/format.js';

const BASELINE_FORMAT = 1;
export const BASELINE_MEBIBYTES = 4;

export const entrySchema = z.strictObject({
  id: z.string().regex(/^[\w-]+\/[\w-]+\/[\w-]+$/, 'an id has the form rule/situation/symptom'),
  /** Names without versions, so that an entry carries over to the next build. */
  orm: z.string().min(1),
  database: z.string().min(1),
  /** People's own notes. An update keeps them. */
  reason: z.string().nullish(),
  link: z.string().nullish(),
  /** Set where `--confirm` ran the exported test, on this database, and it did not show the finding. */
  unconfirmed: z.strictObject({ database: z.string(), detail: z.string().optional() }).optional(),
  scenario: scenarioSchema,
});

export const baselineSchema = z
  .strictObject({
    $schema: z.string().optional(),
    format: z.literal(BASELINE_FORMAT),
    findings: z.array(entrySchema).nullable(),
  })
  .meta({ title: 'flushcheck baseline, format 1' });

export type BaselineEntry = z.infer<typeof entrySchema>;

export function keyOf({ orm, database, id }: Pick<BaselineEntry, 'orm' | 'database' | 'id'>): string {
  return `${orm} ${database} ${id}`;
}

export function entriesFor(
  baseline: BaselineEntry[],
  target: Pick<TargetResult, 'orm' | 'database'>,
): BaselineEntry[] {
  return baseline.filter(({ orm, database }) => orm === target.orm.name && database === target.database.name);
}

/** A file of entries that people add notes to: a baseline, or accepted changes. */
export interface ListFile<Entry> {
  /** The key of the list. */
  key: string;
  format: number;
  /** The comment above a new file. */
  header: string;
  schema: z.ZodType<Record<string, Entry[] | string | number | null | undefined>>;
}

export const BASELINE: ListFile<BaselineEntry> = {
  key: 'findings',
  format: BASELINE_FORMAT,
  header:
    ' Known findings. Give any of them a `reason` or a `link`: `--update-baseline` keeps those, and comments.',
  schema: baselineSchema,
};

/** Throws an `InputError` that gives the line of each problem. */
export function readBaseline(file: string): BaselineEntry[] {
  return entriesIn(BASELINE, file);
}

export function entriesIn<Entry extends BaselineEntry>(
  { key, format, schema }: ListFile<Entry>,
  file: string,
  text = readText(file, BASELINE_MEBIBYTES),
): Entry[] {
  const document = parseText(text, file);
  const entries = (checked(document, schema, format)[key] ?? []) as Entry[];
  const seen = new Set<string>();
  for (const [index, entry] of entries.entries()) {
    const at = [key, index];
    const message = `${entry.id} is listed twice for ${entry.orm} on ${entry.database}`;
    const problems: Problem[] = [
      ...(seen.has(keyOf(entry)) ? [{ path: [...at, 'id'], message }] : []),
      ...problemsOf(entry.scenario).map((problem) => ({
        ...problem,
        path: [...at, 'scenario', ...problem.path],
      })),
    ];
    if (problems.length > 0) throw document.refuse(problems);
    seen.add(keyOf(entry));
  }
  return entries;
}
