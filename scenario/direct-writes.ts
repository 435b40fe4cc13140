/** The steps that write rows at once, past the context. */
import type { DirectStep, Step, Values } from './format.js';

export const DIRECT_OPS = ['insert', 'update', 'upsert', 'delete'] as const;

export function isDirect<Any extends { op: string }>(
  step: Any | undefined,
): step is Extract<Any, { op: DirectStep['op'] }> {
  return DIRECT_OPS.some((op) => op === step?.op);
}

/** In the order of the call. Any other step has none. */
export function rowsIn(step: Step): [name: string, values: Values][] {
  if (!isDirect(step)) return [];
  return step.op === 'delete' ? step.rows.map((name) => [name, {}]) : Object.entries(step.rows);
}

export function withRows(step: DirectStep, rows: [string, Values][]): DirectStep {
  if (step.op === 'delete') return { ...step, rows: rows.map(([name]) => name) };
  return { ...step, rows: Object.fromEntries(rows) };
}
