/** Checks that a value, or an edit in place, fits the type of its field. */
import { canonical, expectedOf, type Typed } from '../types/canonical.js';
import { type Mutation, mutableKind } from '../types/mutation.js';

/** `where` names the field. */
export function valueProblem(where: string, field: Typed, text: string): string | undefined {
  const form = canonical(field, text);
  if (form === undefined || (form === 'null' && field.type === 'json' && !field.array))
    return `${where} takes ${expectedOf(field)}${form ? '. For no value, write null without quotes' : ''}`;
  return form === text ? undefined : `write this value as ${JSON.stringify(form)}`;
}

export function mutationProblem(
  where: string,
  field: Typed,
  { at = [], value }: Mutation,
): string | undefined {
  const isIndex = at.length === 1 && typeof at[0] === 'number';
  const check = (part: Typed): string | undefined =>
    typeof value === 'string' ? valueProblem(where, part, value) : undefined;
  switch (mutableKind(field)) {
    case 'json':
      if (at.length === 0)
        return `${where} is JSON, so "at" lists the keys and indexes that lead to the part`;
      return value === 'null' ? 'write null without quotes' : check(field);
    case 'array':
      return isIndex ? check({ type: field.type }) : `${where} is an array, so "at" lists one index`;
    case 'binary':
      return isIndex && value?.length === 2
        ? check(field)
        : `${where} is binary, so "at" lists one index and "value" is one byte`;
    case 'date':
    case 'time':
    case 'converted':
      return at.length === 0 && typeof value === 'string'
        ? check(field)
        : `${where} changes as a whole, so it takes a "value" and no "at"`;
    case undefined:
      return `${where} cannot be changed in place. Use set`;
  }
}
