/** Every name in a plan that a Node test prints as code. */

import { plain } from '../../identifiers.js';
import type { TestPlan } from '../plan.js';

export function assertPlainNames(plan: TestPlan): void {
  for (const name of namesOf(plan)) plain(name);
}

function namesOf({ layout, entities, steps, checks }: TestPlan): string[] {
  const stepNames = steps.flatMap((step) => {
    const { reached = [], written: _, ...rest } = step;
    const paths = step.op === 'load' || step.op === 'query' ? [step.with ?? [], step.eager ?? []].flat() : [];
    const values = step.op === 'new' ? (step.values ?? {}) : {};
    return [
      ...textsIn({ ...rest, key: null, value: null, values: null, with: null, eager: null }),
      ...paths.flatMap((path) => path.split('.')),
      ...Object.keys(values),
      ...textsIn(Object.values(values).filter(Array.isArray)),
      ...reached.map(({ property }) => property),
    ];
  });
  const checkNames = checks.flatMap((check) => {
    if (check.kind === 'no-writes') return check.tables;
    return 'property' in check ? [check.object, check.property].filter(Boolean) : [];
  });
  return [...textsIn(layout), ...Object.entries(entities).flat(), ...stepNames, ...checkNames];
}

/** These hold a word of the format, which may have hyphens and is never written out as it is. */
const WORDS = ['kind', 'inheritance', 'onDelete', 'on', 'do', 'of'];

function textsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, inner]) => (WORDS.includes(key) ? [] : textsIn(inner)));
}
