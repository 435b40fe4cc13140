/** Names become code, so a plan that did not come from a validated scenario must not bring any other text. */
import { InputError } from '../../../input/input-error.js';
import type { TestPlan } from '../plan.js';

const PLAIN = /^[A-Za-z][A-Za-z0-9_]*$/;

export function assertPlainNames(plan: TestPlan): void {
  const odd = namesOf(plan).find((name) => !PLAIN.test(name) || name in Object.prototype);
  if (odd !== undefined)
    throw new InputError(
      `${JSON.stringify(odd)} cannot be a name in a test: use a letter followed by letters, digits or underscores`,
    );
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
