/** A scenario in a form that reads like a program. Every function returns plain lines. */

import { joined } from '../../base/text.js';
import type { Family, Words } from '../../features/family.js';
import { FAMILIES } from '../../features/registry.js';
import type { Model } from '../../scenario/ends.js';
import type {
  EntitySpec,
  GivenRow,
  Mapping,
  RelationSpec,
  Scenario,
  Step,
  Value,
} from '../../scenario/format.js';
import { modelOf } from '../../scenario/layout-of.js';
import { entitiesOfObjects } from '../../scenario/step-names.js';

export function mappingLines({ entities, relations = [] }: Mapping): string[] {
  const described = Object.entries(entities).map(([name, spec]) => {
    const parts = entityParts(spec);
    return `${name}${spec.extends ? ` extends ${spec.extends}` : ''}${parts.length > 0 ? ` (${parts.join(', ')})` : ''}`;
  });
  return [described.join(', '), ...relations.map(relationLine)];
}

/** What the features have to say. */
function featureWords(say: (wording: NonNullable<Family['words']>) => Words | undefined): Words {
  return FAMILIES.flatMap(({ words: wording = {} }) => say(wording) ?? []);
}

function entityParts(spec: EntitySpec): Words {
  return [
    ...featureWords(({ entity }) => entity?.(spec)),
    ...Object.entries(spec.fields ?? {}).map(([name, options]) =>
      joined([
        options.required && 'required',
        ...featureWords(({ field }) => field?.(options)),
        options.unique && 'unique',
        name,
      ]),
    ),
    ...featureWords(({ members }) => members?.(spec)),
  ].filter(Boolean);
}

function endText(spec: RelationSpec['inverse']): string {
  const { entity, property, cascade = [], orphanRemoval } = spec;
  const options = [
    cascade.length > 0 && `cascade ${cascade.join('+')}`,
    orphanRemoval && 'orphan removal',
    ...featureWords(({ end }) => end?.(spec)),
  ];
  const listed = options.filter(Boolean).join(', ');
  return `${entity}${property ? `.${property}` : ''}${listed && ` [${listed}]`}`;
}

function relationLine(spec: RelationSpec): string {
  const { kind, owner, inverse, onDelete, required, joinTable, joinOn } = spec;
  const traits = joined([
    required && 'required',
    ...featureWords(({ relation }) => relation?.(spec)),
    kind,
    joinTable && 'by join table',
    joinOn && `on ${joinOn}`,
  ]);
  const action = onDelete && onDelete !== 'no-action' ? `, on delete ${onDelete}` : '';
  return `${endText(owner)} ${inverse.property ? '<->' : '->'} ${endText(inverse)}: ${traits}${action}`;
}

function valueText(model: Model, entity: string, property: string, value: Value): string {
  if (Array.isArray(value)) return `[${value.join(', ')}]`;
  return model.entities.get(entity)?.properties.has(property) ? String(value) : JSON.stringify(value);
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
  const slot = 'property' in step ? `${step.object}.${step.property}` : '';
  switch (step.op) {
    case 'new':
      return `${step.object} = new ${construction(model, step)}`;
    case 'load':
    case 'query':
      return `${step.op} ${step.op === 'load' ? step.object : step.entity}${step.with?.length ? ` with ${step.with.join(', ')}` : ''}`;
    case 'alias':
      return `${step.as} = ${step.object}`;
    case 'merge':
      return `${step.object} = merge ${step.object}`;
    case 'edit':
      return `${slot}.edit(${step.member} to ${step.to})`;
    case 'iterate':
      return `for each member of ${slot}: ${step.each} it`;
    case 'detach':
    case 'refresh':
    case 'inspect':
    case 'persist':
    case 'remove':
    case 'reference':
      return `${step.op} ${step.object}`;
    case 'set':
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
    case 'flush':
      return joined(['flush', step.commit === false && 'without commit']);
    case 'end':
      return joined(['end', step.rollback && 'with rollback']);
    case 'begin':
    case 'rollback':
    case 'reopen':
      return step.op;
  }
}
