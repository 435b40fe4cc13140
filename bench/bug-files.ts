/** Fixed bugs of real ORMs that are written as scenarios. The generators never see them. */

import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { readDocument } from '../input/document.js';
import { shapeProblems } from '../input/shape-problems.js';
import { FORMAT, type Scenario, type Setting, scenarioSchema } from '../scenario/format.js';
import { readScenario } from '../scenario/read.js';
import { problemsOf } from '../scenario/validation/scenario.js';

const fileSchema = z.array(
  z.strictObject({
    upstream: z.string(),
    what: z.string(),
    /** Another name under which known-bugs.ts has it. */
    sameAs: z.string().optional(),
    /** Why it has no scenario, or why its scenario does not tell the releases apart. */
    reason: z.string().optional(),
    /** As `--orm` takes them. */
    releases: z.strictObject({ faulty: z.string(), fixed: z.string() }).optional(),
    db: z.string().default('sqlite'),
    scenario: scenarioSchema.pick({ mapping: true, given: true, steps: true }).optional(),
  }),
);

export type WrittenBug = Omit<z.infer<typeof fileSchema>[number], 'scenario'> & { scenario?: Scenario };

function bugsIn(file: string): WrittenBug[] {
  const { data, refuse } = readDocument(file);
  const parsed = fileSchema.safeParse(data);
  if (!parsed.success) throw refuse(shapeProblems(fileSchema, data, parsed.error));
  return parsed.data.map(({ scenario: body, ...bug }, index) => {
    const scenario: Scenario | undefined = body && { format: FORMAT, ...body };
    const problems = scenario ? problemsOf(scenario) : [];
    if (problems.length > 0)
      throw refuse(problems.map((problem) => ({ ...problem, path: [index, 'scenario', ...problem.path] })));
    return { ...bug, scenario };
  });
}

const ENHANCED: Setting[] = ['enhanced'];
const BATCHED: Setting[] = ['batched', 'ordered-writes'];

/** The tests replay these too, so their scenarios are in testing/scenarios. */
const FIXES: [
  scenario: string,
  upstream: string,
  orm: string,
  faulty: string,
  fixed: string,
  settings?: Setting[],
][] = [
  ['enhanced-orphans', 'HHH-20146', 'hibernate', '7.4.3', '7.4.4', ENHANCED],
  ['merge-null-map', 'HHH-18842', 'hibernate', '6.6.2', '6.6.3'],
  ['load-after-queued-add', 'HHH-13815', 'hibernate', '6.6.3', '6.6.4'],
  ['refresh-over-unloaded', 'HHH-18774', 'hibernate', '7.3.13', '7.4.3'],
  ['queued-add-twice', 'HHH-14078', 'hibernate', '6.2.5', '6.2.6'],
  ['version-of-inverse-side', 'HHH-15045', 'hibernate', '6.1.3', '6.1.4'],
  ['false-stale-version', 'HHH-16394', 'hibernate', '6.2.0', '6.2.1', BATCHED],
  ['replace-after-backref', '#10089', 'sqlalchemy', '2.0.18', '2.0.19'],
  ['stale-copy-reattached', '#9228', 'sqlalchemy', '2.0.1', '2.0.2'],
  ['deleted-row-returns', '#8203', 'mikro-orm', '7.1.13', '7.1.14'],
];

function fixes(): WrittenBug[] {
  return FIXES.map(([name, upstream, orm, faulty, fixed, settings]) => {
    const { mapping, ...rest } = readScenario(`testing/scenarios/${name}.json`);
    return {
      upstream,
      what: name,
      releases: { faulty: `${orm}@${faulty}`, fixed: `${orm}@${fixed}` },
      db: orm === 'hibernate' ? 'postgres' : 'sqlite',
      scenario: { ...rest, mapping: { ...mapping, ...(settings && { settings }) } },
    };
  });
}

/** A set is `fixes`, or a folder of bench/. */
export function writtenBugs(set: string): WrittenBug[] {
  if (set === 'fixes') return fixes();
  const folder = join('bench', set);
  return readdirSync(folder).flatMap((file) => bugsIn(join(folder, file)));
}
