/** The baseline: a file of known findings, by id, ORM and database. */
import { z } from 'zod';
import { checked } from '../../input/checked.js';
import { type Document, parseText } from '../../input/document.js';
import type { Problem } from '../../input/problem.js';
import { readText } from '../../input/read-text.js';
import { scenarioSchema } from '../../scenario/format.js';
import { problemsOf } from '../../scenario/validation/scenario.js';
import type { TargetResult } from '../results/format.js';

export const BASELINE_FORMAT = 1;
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

/** Throws an `InputError` that gives the line of each problem. */
export function readBaseline(file: string): BaselineEntry[] {
  return baselineIn(parseText(readText(file, BASELINE_MEBIBYTES), file));
}

export function baselineIn(document: Document): BaselineEntry[] {
  return checkEntries(
    document,
    'findings',
    checked(document, baselineSchema, BASELINE_FORMAT).findings ?? [],
  );
}

/** `key` is that of their list in the document. */
export function checkEntries<Entry extends BaselineEntry>(
  document: Document,
  key: string,
  entries: Entry[],
): Entry[] {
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
