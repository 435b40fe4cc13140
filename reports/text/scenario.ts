/** A scenario in a form that reads like a program. Every function returns plain lines. */

import { joined } from '../../base/text.js';
import { rowsIn } from '../../scenario/direct-writes.js';
import { pathOf } from '../../scenario/embedded.js';
import type { Model } from '../../scenario/ends.js';
import type { DirectStep, GivenRow, Scenario, Step, StepOf, Value, Values } from '../../scenario/format.js';
import { modelOf } from '../../scenario/layout-of.js';
import { entitiesOfObjects } from '../../scenario/step-names.js';
import { mappingLines } from './mapping.js';

/** The types whose values could not be told from the text around them. */
const QUOTED = ['text', 'converted', 'binary'];

const DIRECT_OPTIONS: Record<string, string> = {
  objects: 'as objects',
  returning: 'returning keys',
  keep: 'keeping rows that exist',
  stale: 'with an old version',
};

function valueText(model: Model, entity: string, property: string, value: Value): string {
  if (Array.isArray(value)) return `[${value.join(', ')}]`;
  const holder = model.entities.get(entity);
  const field = holder?.fields.find(({ name }) => name === property);
  const isQuoted = field
    ? !field.array && QUOTED.includes(field.type ?? 'text')
    : !holder?.properties.has(property);
  return isQuoted ? JSON.stringify(value) : String(value);
}

function pathsText(paths: string[] = []): string | false {
  return paths.length > 0 && `with ${paths.join(', ')}`;
}

function valuesText(model: Model, entity: string, values: Values): string {
  return construction(model, { entity, values }).slice(entity.length);
}

function mutationText(slot: string, { at = [], value }: StepOf<'mutate'>): string {
  const part = slot + at.map((key) => `[${JSON.stringify(key)}]`).join('');
  if (value === undefined) return `delete ${part}`;
  return at.length > 0
    ? `${part} = ${value === '' ? '""' : value}`
    : `change ${slot} in place to ${JSON.stringify(value)}`;
}

function directText(model: Model, step: DirectStep): string {
  const rows = rowsIn(step).map(([name, values]) =>
    step.op === 'delete' ? name : name + valuesText(model, step.entity, values),
  );
  const options = Object.entries(step).flatMap(([option, value]) => {
    if (option === 'on') return `on ${value}`;
    if (option === 'where')
      return `where ${Object.entries(value)
        .map(([field, text]) => `${field} = ${JSON.stringify(text)}`)
        .join(' and ')}`;
    return (value && DIRECT_OPTIONS[option]) || [];
  });
  return [`${step.op} ${step.entity} ${rows.join(', ')}`, ...options].join(', ');
}

function construction(model: Model, { entity, key, values = {} }: GivenRow): string {
  const pairs = Object.entries(values).map(
    ([property, value]) => `${property}: ${valueText(model, entity, property, value)}`,
  );
  return `${entity}(${[...(key === undefined ? [] : [`key: ${key}`]), ...pairs].join(', ')})`;
}

export function givenLines({ mapping, given = {} }: Scenario): string[] {
  const model = modelOf(mapping);
  return Object.entries(given).map(([name, row]) => `${name} = ${construction(model, row)}`);
}

export function stepLines(scenario: Scenario): string[] {
  const model = modelOf(scenario.mapping);
  const entities = entitiesOfObjects(scenario);
  return scenario.steps.map((step) =>
    stepText(model, step, ('object' in step && entities.get(step.object)) || ''),
  );
}

/** The whole scenario, for a block of plain text. */
export function programLines(scenario: Scenario): string[] {
  return [
    ...mappingLines(scenario.mapping),
    '',
    ...givenLines(scenario).map((line) => `stored: ${line}`),
    ...stepLines(scenario).map((line, index) => `${index + 1}. ${line}`),
  ];
}

function stepText(model: Model, step: Step, entity: string): string {
  const holder = model.entities.get(entity);
  const slot =
    'property' in step
      ? [step.object, ...(holder ? pathOf(holder, step.property) : []), step.property].join('.')
      : '';
  switch (step.op) {
    case 'new':
      return joined([
        `${step.object} = new ${construction(model, step)}`,
        step.reuses && `with the key of ${step.reuses}`,
      ]);
    case 'load':
      return joined([
        'load',
        step.object,
        pathsText(step.with),
        step.only && `only [${step.only.join(', ')}]`,
        step.readOnly && 'read-only',
        step.refresh && 'with refresh',
      ]);
    case 'query':
      return joined(['query', step.entity, pathsText(step.with)]);
    case 'patch':
      return joined([
        step.preload ? 'preload' : 'patch',
        step.object + valuesText(model, entity, step.values),
        step.asText && 'as text',
        !!step.unmapped?.length && `with unmapped ${step.unmapped.join(', ')}`,
      ]);
    case 'lock':
      return `lock ${step.object}, ${step.mode}`;
    case 'interfere':
      return `a second writer ${
        step.values
          ? `sets ${step.row}(${Object.entries(step.values)
              .map(([name, value]) => `${name}: ${JSON.stringify(value)}`)
              .join(', ')})`
          : `deletes ${step.row}`
      }`;
    case 'alias':
      return `${step.as} = ${step.object}`;
    case 'merge':
      return `${step.object} = merge ${step.object}`;
    case 'edit':
      return `${slot}.edit(${step.member} to ${step.to})`;
    case 'iterate':
      return `for each member of ${slot}: ${step.each} it`;
    case 'soft-remove':
    case 'restore':
    case 'detach':
    case 'refresh':
    case 'inspect':
    case 'persist':
    case 'remove':
    case 'reference':
      return `${step.op} ${step.object}`;
    case 'set':
      if (step.byKey) return `${slot}Key = ${step.value && `the key of ${step.value}`}`;
      if (step.sql)
        return `${slot} = SQL ${step.sql === 'appended' ? `${step.property} || ` : ''}'${step.value}'`;
      return `${slot} = ${valueText(model, entity, step.property, step.value)}`;
    case 'add':
      return `${slot}.add(${step.member})${step.unchecked ? ', unchecked' : ''}`;
    case 'drop':
      return `${slot}.drop(${step.member})`;
    case 'clear':
      return `${slot}.clear()`;
    case 'replace':
      return `${slot}.replace([${step.members.join(', ')}])`;
    case 'assign':
      return `${slot} = ${step.members ? joined(['new', step.unmodifiable && 'unmodifiable', `collection [${step.members.join(', ')}]`]) : null}`;
    case 'share':
      return `${slot} = ${step.from}.${step.fromProperty ?? step.property}`;
    case 'mutate':
      return mutationText(slot, step);
    case 'embed':
      return `${slot} = ${step.values && `new ${valuesText(model, entity, step.values)}`}`;
    case 'insert':
    case 'update':
    case 'upsert':
    case 'delete':
      return directText(model, step);
    case 'flush':
      if (step.implicit) return 'commit, with no flush';
      return joined(['flush', step.commit === false && 'without commit']);
    case 'end':
      return joined(['end', step.rollback && 'with rollback']);
    case 'begin':
      return joined([
        'begin',
        step.fork && `a fork with ${step.fork === 'fresh' ? 'a fresh' : 'the same'} context`,
      ]);
    case 'rollback':
    case 'reopen':
      return step.op;
  }
}
