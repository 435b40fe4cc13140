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
