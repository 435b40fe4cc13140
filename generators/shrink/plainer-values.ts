/** Candidates with plainer typed values, and with less in each direct write or embedded value. */
import { omit } from '../../base/collections.js';
import { isDirect, rowsIn, withRows } from '../../scenario/direct-writes.js';
import { assignmentsOf } from '../../scenario/embedded.js';
import { fieldsOfSteps, fieldValuesIn, mapFieldValues } from '../../scenario/field-values.js';
import type { DirectStep, Scenario, Step, StepOf } from '../../scenario/format.js';
import type { FieldLayout } from '../../scenario/layout.js';
import { entityOfObject } from '../../scenario/step-names.js';
import { isTyped, jsonText } from '../../scenario/types/canonical.js';
import { mutableKind, mutated } from '../../scenario/types/mutation.js';
import { plainValues } from '../typed-values.js';

/** What a typed value adds to a scenario's size. It is less than a step. */
export function oddnessOf(scenario: Scenario): number {
  const odd = fieldValuesIn(scenario, isTyped).filter(([field, text]) => !plainValues(field).includes(text));
  const edits = scenario.steps.map((step) =>
    step.op === 'mutate' && !PLAIN_PARTS.includes(step.value) ? 1 + `${step.value}`.length / 8 : 0,
  );
  return [...odd.map(([, text]) => 1 + text.length / 8), ...edits].reduce((total, size) => total + size, 0);
}

const PLAIN_PARTS: StepOf<'mutate'>['value'][] = [undefined, '3', 'cat', 'blue', '7f'];

/** Equal values change together, since their being equal may be what matters. */
export function* withPlainerValues(scenario: Scenario): Iterable<Scenario> {
  const distinct = new Map(
    fieldValuesIn(scenario, isTyped).map((pair) => [`${pair[0].name} ${pair[1]}`, pair]),
  );
  for (const [field, old] of distinct.values()) {
    const parts = field.array || field.type === 'json' ? smallerJson(JSON.parse(old)).map(jsonText) : [];
    for (const plainer of [...plainValues(field), ...parts])
      yield mapFieldValues(scenario, ({ name }, text) =>
        name === field.name && text === old ? plainer : text,
      );
  }
}

function smallerJson(value: unknown): unknown[] {
  if (typeof value !== 'object' || value === null) return [];
  const entries = Object.entries(value);
  const rebuilt = (kept: [string, unknown][]): unknown =>
    Array.isArray(value) ? kept.map(([, inner]) => inner) : Object.fromEntries(kept);
  return entries.flatMap(([key, inner], index) => [
    rebuilt(entries.toSpliced(index, 1)),
    ...[1, ...smallerJson(inner)].map((smaller) => rebuilt(entries.with(index, [key, smaller]))),
  ]);
}

export function* withPlainerWrites(scenario: Scenario): Iterable<Scenario> {
  const fields = fieldsOfSteps(scenario);
  for (const [index, step] of scenario.steps.entries())
    for (const plainer of plainerWrites(scenario, step, fields[index]))
      yield { ...scenario, steps: scenario.steps.with(index, plainer) };
}

function plainerWrites(scenario: Scenario, step: Step, field: FieldLayout | undefined): Step[] {
  if (isDirect(step)) return [...smallerCalls(step)];
  if (step.op === 'patch') return [...smallerPatches(step)];
  if (step.op === 'interfere')
    return Object.keys(step.values ?? {}).map((name) => ({ ...step, values: omit(step.values ?? {}, name) }));
  if (step.op === 'set' && step.byKey) return [omit(step, 'byKey')];
  if (step.op === 'set' && step.sql) return [omit(step, 'sql'), { ...step, sql: 'constant' }];
  if (step.op === 'begin' && step.fork) return [{ op: 'begin' }];
  if (step.op === 'load')
    return [
      { op: 'load', object: step.object, ...(step.with && { with: step.with }) },
      ...(step.only ?? []).map((_, index) => ({ ...step, only: step.only?.toSpliced(index, 1) })),
    ];
  if (step.op === 'mutate' && field) return plainerMutations(scenario, step, field);
  const entity = step.op === 'embed' && entityOfObject(scenario, step.object);
  if (!entity) return [];
  const values = step.values ?? {};
  const fewer = Object.keys(values).map((part) => ({ ...step, values: omit(values, part) }));
  return [...assignmentsOf(entity, step), ...fewer, { ...step, values }];
}

function plainerMutations({ given }: Scenario, step: StepOf<'mutate'>, field: FieldLayout): Step[] {
  const { object, property } = step;
  const stored = given?.[object]?.values?.[property];
  const result = typeof stored === 'string' ? mutated(field, stored, step) : undefined;
  const isWhole = ['date', 'time', 'converted'].includes(mutableKind(field) ?? '');
  return [
    ...[result ?? [], plainValues(field)]
      .flat()
      .map((value): Step => ({ op: 'set', object, property, value })),
    ...(isWhole ? plainValues(field) : PLAIN_PARTS.slice(1)).map((value) => ({ ...step, value })),
  ];
}

function* smallerPatches(step: StepOf<'patch'>): Iterable<Step> {
  const { object, values } = step;
  for (const [property, value] of Object.entries(values)) {
    if (!Array.isArray(value)) yield { op: 'set', object, property, value };
    yield { ...step, values: omit(values, property) };
  }
  yield* [omit(step, 'asText'), omit(step, 'preload'), omit(step, 'unmapped')];
  const { unmapped = [] } = step;
  for (const key of unmapped) yield* [[key], ['stray']].map((keys) => ({ ...step, unmapped: keys }));
}

function* smallerCalls(step: DirectStep): Iterable<Step> {
  const rows = rowsIn(step);
  for (const [index, [name, values]] of rows.entries()) {
    yield withRows(step, rows.toSpliced(index, 1));
    for (const property of Object.keys(values)) {
      yield withRows(
        step,
        rows.map(([other, own]) => [other, omit(own, property)]),
      );
      yield withRows(step, rows.with(index, [name, omit(values, property)]));
    }
  }
  for (const option of Object.keys(step) as (keyof DirectStep)[])
    if (!['op', 'entity', 'rows'].includes(option)) yield omit(step, option);
}
