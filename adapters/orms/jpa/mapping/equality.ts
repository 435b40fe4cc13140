/** Writes `equals` and `hashCode`. */
import type { Names } from '../java/names.js';
import { block, call } from '../java/syntax.js';

/** Compares the values at the ends of these paths. It reads through getters, since the other may be a proxy. */
export function equalityMethods(type: string, paths: string[][], names: Names): string[] {
  const valueAt = (holder: string, [property = '', ...rest]: string[]): string => {
    const value = `${holder}${names.getter(property)}()`;
    return rest.length === 0 ? value : `${value} == null ? null : ${valueAt(`${value}.`, rest)}`;
  };
  const tests = paths.map((path) => call('Objects.equals', [valueAt('', path), valueAt('that.', path)]));
  const values = paths.map((path) => valueAt('', path));
  return [
    block('@Override\npublic boolean equals(Object other)', [
      `return ${[`other instanceof ${type} that`, ...tests].join('\n    && ')};`,
    ]),
    block('@Override\npublic int hashCode()', [`return ${call('Objects.hash', values)};`]),
  ];
}
