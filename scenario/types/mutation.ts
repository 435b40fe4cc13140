/** What an edit in place makes of a value. */
import type { StepOf, ValueType } from '../format.js';
import { arrayMembers, arrayText, jsonText, type Typed } from './canonical.js';

export type Mutation = Pick<StepOf<'mutate'>, 'at' | 'value'>;
export type MutableKind = 'array' | 'json' | 'binary' | 'date' | 'time' | 'converted';

const KINDS: Partial<Record<ValueType, MutableKind>> = {
  json: 'json',
  binary: 'binary',
  date: 'date',
  timestamp: 'time',
  instant: 'time',
  converted: 'converted',
};

/** Nothing for a value that no language can change in place. */
export function mutableKind({ type = 'text', array }: Typed): MutableKind | undefined {
  return array ? 'array' : KINDS[type];
}

/** Nothing where the value has no such place. */
export function mutated(field: Typed, current: string, { at = [], value }: Mutation): string | undefined {
  const [index] = at;
  switch (mutableKind(field)) {
    case 'array': {
      const members = editedList(arrayMembers(current), index, value);
      return members && arrayText(field.type, members);
    }
    case 'binary': {
      const bytes: string[] = current.match(/../g) ?? [];
      return typeof index === 'number' && index < bytes.length
        ? bytes.with(index, value ?? '').join('')
        : undefined;
    }
    case 'json': {
      const edited = editedJson(
        JSON.parse(current),
        at,
        value === undefined ? undefined : JSON.parse(`${value}`),
      );
      return edited && jsonText(edited);
    }
    default:
      return value ?? undefined;
  }
}

/** An index just past the end appends, and no value removes. */
function editedList<Member>(list: Member[], index: unknown, value: Member | undefined): Member[] | undefined {
  if (typeof index !== 'number' || index > list.length - (value === undefined ? 1 : 0)) return undefined;
  return value === undefined ? list.toSpliced(index, 1) : list.toSpliced(index, 1, value);
}

function editedJson(
  holder: unknown,
  [key, ...rest]: (string | number)[],
  value: unknown,
): object | undefined {
  if (typeof holder !== 'object' || holder === null) return undefined;
  // A map, since assigning the key `__proto__` would set a prototype.
  const entries = new Map(Object.entries(holder));
  const inner = rest.length > 0 ? editedJson(entries.get(`${key}`), rest, value) : value;
  if (rest.length > 0 && inner === undefined) return undefined;
  if (Array.isArray(holder)) return editedList(holder, key, inner);
  if (typeof key !== 'string' || (inner === undefined && !entries.delete(key))) return undefined;
  return Object.fromEntries(inner === undefined ? entries : entries.set(key, inner));
}
