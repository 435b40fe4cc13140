/** Every name in a plan that a Node test prints as code. */

import { words } from '../../../base/text.js';
import { isDirect } from '../../../scenario/direct-writes.js';
import { plain } from '../../identifiers.js';
import type { DirectWorkerStep } from '../../worker/protocol.js';
import type { TestPlan } from '../plan.js';

export function assertPlainNames(plan: TestPlan): void {
  for (const name of namesOf(plan)) plain(name);
}

function namesOf({ layout, entities, steps, checks }: TestPlan): string[] {
  const stepNames = steps.flatMap((step) => {
    if (isDirect(step)) return directNames(step);
    if (step.op === 'embed')
      return [step.object, ...step.property.split('.'), ...Object.keys(step.values ?? {})];
    const { reached = [], written: _, ...rest } = step;
    const paths = step.op === 'load' || step.op === 'query' ? [step.with ?? [], step.eager ?? []].flat() : [];
    const values = step.op === 'new' || step.op === 'patch' ? (step.values ?? {}) : {};
    return [
      ...textsIn({ ...rest, at: null, value: null, values: null, with: null, eager: null, unmapped: null }),
      ...paths.flatMap((path) => path.split('.')),
      ...Object.keys(values),
      ...textsIn(Object.values(values).filter(Array.isArray)),
      ...reached.map(({ property }) => property),
    ];
  });
  const checkNames = checks.flatMap((check) => {
    if (check.kind === 'no-writes') return check.tables;
    if (check.kind === 'returned-key') return [check.object];
    return 'property' in check ? [check.object, check.property].filter(Boolean) : [];
  });
  return [...textsIn(layout), ...Object.entries(entities).flat(), ...stepNames, ...checkNames];
}

function directNames(step: DirectWorkerStep): string[] {
  const options = step.op === 'upsert' ? [...textsIn(step.on), ...Object.keys(step.where ?? {})] : [];
  const rows = step.rows.flatMap(({ object, entity, values, links }) => [
    object,
    entity,
    ...Object.keys({ ...values, ...links }),
    ...Object.values(links).flatMap((targets) => targets.flatMap((target) => [target.object, target.entity])),
  ]);
  return [step.entity, ...options, ...rows];
}

/** These hold a word of the format, which may have hyphens, or free text. Neither is written out as it is. */
const WORDS = words('kind inheritance onDelete on do of op mode access settings key default sql');

function textsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, inner]) => (WORDS.includes(key) ? [] : textsIn(inner)));
}
