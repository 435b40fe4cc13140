/** The named behaviours that ORM users keep asking about, each with its scenarios, as data. */

import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { PACKAGE_ROOT } from '../base/package-root.js';
import { readDocument } from '../input/document.js';
import { shapeProblems } from '../input/shape-problems.js';
import { QUESTIONS } from '../oracle/questions.js';
import { RULES } from '../oracle/rules.js';
import { FORMAT, type Scenario, scenarioSchema } from '../scenario/format.js';
import { problemsOf } from '../scenario/validation/scenario.js';

export const CATALOGUE = 'catalogue';

const slug = z.string().regex(/^[a-z0-9]+(-[a-z0-9]+)*$/, 'an id is lower-case words joined by hyphens');

/** What an answer tells beside the change in the tables. */
const shows = z.enum(['writes', 'order', 'sightings', 'notes']);

const topicSchema = z.strictObject({
  topic: z.string(),
  /** A place for YAML anchors. */
  shared: z.unknown().optional(),
  behaviours: z.array(
    z.strictObject({
      id: slug,
      title: z.string().endsWith('?'),
      /** The rule that decides it for JPA providers, or the open question that it raises. */
      rule: z.enum([...Object.keys(RULES), ...Object.keys(QUESTIONS)]),
      /** The object that a short answer calls "it": the first of these that a case has. */
      about: z.array(z.string()).default([]),
      shows: shows.optional(),
      cases: z.record(slug, scenarioSchema.pick({ mapping: true, given: true, steps: true })),
    }),
  ),
});

export interface Behaviour {
  id: string;
  topic: string;
  title: string;
  rule: string;
  about: string[];
  shows?: z.infer<typeof shows>;
  cases: { name: string; scenario: Scenario }[];
}

export function readCatalogue(): Behaviour[] {
  const folder = join(PACKAGE_ROOT, 'suites', CATALOGUE);
  return readdirSync(folder)
    .sort()
    .flatMap((file) => readTopic(join(folder, file)));
}

function readTopic(file: string): Behaviour[] {
  const { data, refuse } = readDocument(file);
  const parsed = topicSchema.safeParse(data);
  if (!parsed.success) throw refuse(shapeProblems(topicSchema, data, parsed.error));
  return parsed.data.behaviours.map((behaviour, index) => ({
    ...behaviour,
    topic: parsed.data.topic,
    cases: Object.entries(behaviour.cases).map(([name, body]) => {
      const scenario: Scenario = { format: FORMAT, name: `${behaviour.id}/${name}`, ...body };
      const problems = problemsOf(scenario).map((problem) => ({
        ...problem,
        path: ['behaviours', index, 'cases', name, ...problem.path],
      }));
      if (problems.length > 0) throw refuse(problems);
      return { name, scenario };
    }),
  }));
}
