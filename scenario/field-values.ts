/** Finds and changes the values that a scenario gives to fields. */
import { isDirect, rowsIn, withRows } from './direct-writes.js';
import type { Scenario, Step, Values } from './format.js';
import type { FieldLayout } from './layout.js';
import { modelOf } from './layout-of.js';
import { entitiesOfObjects } from './step-names.js';

export type Program = Pick<Scenario, 'mapping' | 'given' | 'steps'>;

/** The field that each step names, where it names one. */
export function fieldsOfSteps(scenario: Program): (FieldLayout | undefined)[] {
  const [{ entities }, objects] = [modelOf(scenario.mapping), entitiesOfObjects(scenario)];
  return scenario.steps.map((step) =>
    'property' in step
      ? entities.get(objects.get(step.object) ?? '')?.fields.find(({ name }) => name === step.property)
      : undefined,
  );
}

/** Whole values only. An edit in place gives a part. */
export function mapFieldValues<Whole extends Program>(
  scenario: Whole,
  change: (field: FieldLayout, text: string) => string,
): Whole {
  const [{ entities }, objects] = [modelOf(scenario.mapping), entitiesOfObjects(scenario)];
  const changed = (object: string, property: string, text: string): string => {
    const field = entities.get(objects.get(object) ?? '')?.fields.find(({ name }) => name === property);
    return field ? change(field, text) : text;
  };
  const values = (object: string, old: Values): Values =>
    Object.fromEntries(
      Object.entries(old).map(([name, value]) => [
        name,
        typeof value === 'string' ? changed(object, name, value) : value,
      ]),
    );
  const step = (old: Step): Step => {
    if (isDirect(old))
      return withRows(
        old,
        rowsIn(old).map(([name, row]) => [name, values(name, row)]),
      );
    if (old.op === 'set' && old.value !== null)
      return { ...old, value: changed(old.object, old.property, old.value) };
    return 'values' in old && 'object' in old && old.values
      ? { ...old, values: values(old.object, old.values) }
      : old;
  };
  const given = Object.entries(scenario.given ?? {}).map(([name, row]) => [
    name,
    row.values ? { ...row, values: values(name, row.values) } : row,
  ]);
  return { ...scenario, given: Object.fromEntries(given), steps: scenario.steps.map(step) };
}

/** Of the fields that pass the test. */
export function fieldValuesIn(
  scenario: Program,
  passes: (field: FieldLayout) => boolean,
): [FieldLayout, string][] {
  const found: [FieldLayout, string][] = [];
  if (!modelOf(scenario.mapping).layout.entities.some(({ fields }) => fields.some(passes))) return found;
  mapFieldValues(scenario, (field, text) => {
    if (passes(field)) found.push([field, text]);
    return text;
  });
  return found;
}
