/** The source of what a find is given, and of the order in which its rows are put. */
import { Code } from '../../../repro/node/source.js';
import type { Shape } from '../../../worker/node/shapes.js';
import type { Options } from '../api.js';
import type { Held } from './memory.js';

export function keyIn({ shape, variable }: Held): Options {
  return Object.fromEntries(shape.keyColumns.map(({ name }) => [name, new Code(`${variable()}.${name}`)]));
}

export function comparison({ keyColumns }: Shape): string {
  return keyColumns
    .map(({ name, type }) =>
      type === 'uuid' ? `x.${name}.localeCompare(y.${name})` : `x.${name} - y.${name}`,
    )
    .join(' || ');
}

export function treeOf(paths: string[]): Options {
  const groups = new Map<string, string[]>();
  for (const [first = '', ...rest] of paths.map((path) => path.split('.')))
    groups.set(first, [...(groups.get(first) ?? []), ...(rest.length > 0 ? [rest.join('.')] : [])]);
  return Object.fromEntries(
    [...groups].map(([name, further]) => [name, further.length === 0 || treeOf(further)]),
  );
}
