/** Values that not every ORM can hold, and edits in place, which not every ORM notices. */
import { fieldsOfSteps, fieldValuesIn, type Program } from '../../scenario/field-values.js';
import type { FieldLayout } from '../../scenario/layout.js';
import { arrayMembers } from '../../scenario/types/canonical.js';
import { type MutableKind, type Mutation, mutableKind } from '../../scenario/types/mutation.js';
import { type Definition, family } from '../family.js';

const weights = { values: 40, embedded: 20, 'direct-writes': 20, mixed: 20 };

/** What text with separators cannot hold without quotes. */
export const ODD_MEMBER = /^$|^\s|\s$|[,"\\{}]|^null$/i;
/** The keys that every JavaScript object inherits. */
export const SPECIAL_KEYS = ['__proto__', 'constructor', 'toString'];

function mutationsIn(scenario: Program, kind: MutableKind): Mutation[] {
  if (!scenario.steps.some(({ op }) => op === 'mutate')) return [];
  const fields = fieldsOfSteps(scenario);
  return scenario.steps.flatMap((step, index) =>
    step.op === 'mutate' && mutableKind(fields[index] ?? {}) === kind ? step : [],
  );
}

export function arrayMembersIn(scenario: Program): (string | null)[] {
  return [
    ...fieldValuesIn(scenario, ({ array }) => !!array).flatMap(([, text]) => arrayMembers(text)),
    ...mutationsIn(scenario, 'array').flatMap(({ value }) => (value === undefined ? [] : [value])),
  ];
}

function documentsIn(scenario: Program): string[] {
  const isJson = ({ type }: FieldLayout): boolean => type === 'json';
  return fieldValuesIn(scenario, isJson).map(([, text]) => text);
}

function inPlace(kind: MutableKind): Definition & { weights: object } {
  return {
    scenario: (scenario) => mutationsIn(scenario, kind).length > 0,
    weights: { values: 70, settings: 50, embedded: 40, mixed: 30 },
  };
}

export const edgeValues = family({
  features: {
    'in-place-json': inPlace('json'),
    'in-place-array': inPlace('array'),
    'in-place-binary': inPlace('binary'),
    'in-place-date': inPlace('date'),
    'in-place-time': inPlace('time'),
    'in-place-converted': inPlace('converted'),
    'nested-in-place': {
      scenario: (scenario) => mutationsIn(scenario, 'json').some(({ at = [] }) => at.length > 1),
      weights,
    },
    'null-in-array': { scenario: (scenario) => arrayMembersIn(scenario).includes(null), weights },
    'odd-array-member': {
      scenario: (scenario) => arrayMembersIn(scenario).some((member) => ODD_MEMBER.test(member ?? '-')),
      weights,
    },
    'json-non-object': {
      scenario: (scenario) => documentsIn(scenario).some((text) => !text.startsWith('{')),
      weights,
    },
    'json-scalar': {
      scenario: (scenario) => documentsIn(scenario).some((text) => !/^[[{]/.test(text)),
      weights: { values: 60, embedded: 50, 'direct-writes': 50, mixed: 50 },
    },
    'in-place-embedded': {
      scenario: (scenario) =>
        scenario.steps.some(({ op }) => op === 'mutate') &&
        fieldsOfSteps(scenario).some(
          (field, index) => !!field?.path && scenario.steps[index]?.op === 'mutate',
        ),
      weights: { embedded: 70, mixed: 50 },
    },
    'special-json-key': {
      scenario(scenario) {
        const edits = mutationsIn(scenario, 'json').flatMap(({ at, value }) => [
          JSON.stringify(at),
          `${value}`,
        ]);
        return [...documentsIn(scenario), ...edits].some((text) =>
          SPECIAL_KEYS.some((key) => text.includes(`"${key}"`)),
        );
      },
      weights,
    },
  },
  needs: {
    'in-place-json': ['json-field'],
    'in-place-array': ['array-field'],
    'in-place-binary': ['binary-field'],
    'in-place-date': ['date-field'],
    'in-place-time': ['timestamp-field'],
    'in-place-converted': ['converted-field'],
    'nested-in-place': ['in-place-json'],
    'null-in-array': ['array-field'],
    'odd-array-member': ['array-field'],
    'json-non-object': ['json-field'],
    'json-scalar': ['json-non-object'],
    'in-place-embedded': ['embedded'],
    'special-json-key': ['json-field'],
  },
});
