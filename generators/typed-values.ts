/** Random values of each type, with the edges at which conversions go wrong. */
import type { Choices } from '../features/choices.js';
import { ODD_MEMBER, SPECIAL_KEYS } from '../features/families/edge-values.js';
import type { ValueType } from '../scenario/format.js';
import { arrayMembers, arrayText, ENUM_NAMES, jsonText, type Typed } from '../scenario/types/canonical.js';
import { type Mutation, mutableKind } from '../scenario/types/mutation.js';
import type { Swarm } from './recipe.js';

export interface Drawing {
  choices: Choices;
  traits: Swarm['traits'];
}

const TEXTS = [
  'ant',
  'bee',
  '0',
  'false',
  "o'c",
  'é',
  '2024-01-15',
  '',
  'a,b',
  '"q"',
  ' a ',
  '\\',
  '{x}',
  'null',
  'NULL',
  '{"a":1}',
  '[1]',
];

const TIMES = [
  '2024-01-15T12:00:00.000',
  '2023-07-01T08:30:00.000',
  '1970-01-01T00:00:00.000',
  '1969-12-31T23:59:59.999',
  '2024-02-29T23:59:59.999',
  '2024-01-15T12:00:00.001',
  '2024-01-15T00:00:00.000',
  '2038-01-19T03:14:08.120',
];

/** The first two of each are the plainest. Several differ from a neighbour only in what a careless comparison drops. */
const SAMPLES: Record<ValueType, string[]> = {
  text: TEXTS,
  integer: ['1', '2', '0', '-1', '2147483647', '-2147483648'],
  bigint: [
    '1',
    '2',
    '0',
    '-1',
    '4294967297',
    '9007199254740992',
    '9007199254740993',
    '9223372036854775807',
    '-9223372036854775808',
  ],
  decimal: ['1.5', '2.25', '0', '10', '100', '-0.0001', '0.1', '1.5001', '9999999999.9999'],
  boolean: ['true', 'false'],
  date: ['2024-01-15', '2023-07-01', '1970-01-01', '1969-12-31', '2024-02-29', '2000-01-01', '2038-01-20'],
  timestamp: TIMES,
  instant: TIMES.map((time) => `${time}Z`),
  enum: ENUM_NAMES,
  binary: ['01', '0203', '', '00', '0000', 'ff', 'fe', '275c22', 'c328', '6162'],
  json: ['{"a":1}', '{"a":2}'],
  converted: [...TEXTS, '<a>'],
};

const JSON_KEYS = ['a', 'b', 'c', 'snake_case', 'camelCase', 'a.b', '', 'id'];

export function plainValues({ type = 'text', array }: Typed): string[] {
  const plain = SAMPLES[type].slice(0, 2);
  return array ? plain.map((member) => arrayText(type, [member])) : plain;
}

export function typedValue(drawing: Drawing, { type = 'text', array }: Typed): string {
  const { choices, traits } = drawing;
  if (array)
    return arrayText(
      type,
      Array.from({ length: choices.below(4) }, () => arrayMember(drawing, type)),
    );
  if (type !== 'json') return choices.pick(SAMPLES[type]) ?? '';
  const document = traits['json-non-object'] && choices.chance(40) ? jsonValue(drawing, 1) : null;
  const isKept = document !== null && (traits['json-scalar'] || typeof document === 'object');
  return jsonText(isKept ? document : jsonObject(drawing, 1));
}

function arrayMember({ choices, traits }: Drawing, type: ValueType): string | null {
  if (traits['null-in-array'] && choices.chance(20)) return null;
  return (
    choices.pick(SAMPLES[type].filter((text) => traits['odd-array-member'] || !ODD_MEMBER.test(text))) ?? ''
  );
}

function jsonKey({ choices, traits }: Drawing): string {
  const keys = traits['special-json-key'] && choices.chance(25) ? SPECIAL_KEYS : JSON_KEYS;
  return choices.pick(choices.chance(50) ? keys.slice(0, 3) : keys) ?? '';
}

function jsonObject(drawing: Drawing, depth: number): object {
  const size = drawing.choices.pick([0, 1, 1, 2, 2]) ?? 0;
  return Object.fromEntries(
    Array.from({ length: size }, () => [jsonKey(drawing), jsonValue(drawing, depth)]),
  );
}

/** `depth` is how many levels of lists and objects it may have. */
function jsonValue(drawing: Drawing, depth: number): unknown {
  const { choices } = drawing;
  if (depth > 0 && choices.chance(45))
    return choices.chance(50)
      ? jsonObject(drawing, depth - 1)
      : Array.from({ length: choices.below(3) }, () => jsonValue(drawing, depth - 1));
  return choices.chance(40) ? choices.pick(TEXTS) : choices.pick([1, 2, 0, -1, 1.5, true, false, null]);
}

/** Nothing where the value has no part to change. */
export function mutationOf(drawing: Drawing, field: Typed, current: string): Mutation | undefined {
  const { choices } = drawing;
  switch (mutableKind(field)) {
    case 'array': {
      const { length } = arrayMembers(current);
      const index = choices.below(length + 1);
      return index < length && choices.chance(35)
        ? { at: [index] }
        : { at: [index], value: arrayMember(drawing, field.type ?? 'text') };
    }
    case 'binary':
      return current
        ? { at: [choices.below(current.length / 2)], value: choices.pick(['00', '7f', 'ff']) }
        : undefined;
    case 'json':
      return jsonMutation(drawing, JSON.parse(current), []);
    default:
      return { value: typedValue(drawing, field) };
  }
}

function jsonMutation(drawing: Drawing, holder: unknown, way: (string | number)[]): Mutation | undefined {
  const { choices, traits } = drawing;
  if (typeof holder !== 'object' || holder === null) return undefined;
  const entries: [string | number, unknown][] = Array.isArray(holder)
    ? [...holder.entries()]
    : Object.entries(holder);
  const [key, inner] = (choices.chance(65) ? choices.pick(entries) : undefined) ?? [];
  const deeper =
    key !== undefined && traits['nested-in-place'] && jsonMutation(drawing, inner, [...way, key]);
  if (deeper) return deeper;
  if (key !== undefined && choices.chance(30)) return { at: [...way, key] };
  const value = jsonValue(drawing, 1);
  const at = [...way, key ?? (Array.isArray(holder) ? holder.length : jsonKey(drawing))];
  return { at, value: value === null ? null : jsonText(value) };
}
