/** The source of what a find is given, and of the order in which its rows are put. */
import { Code } from '../../../repro/node/source.js';
import type { Shape } from '../../../worker/node/shapes.js';
import type { Held } from './memory.js';

export function keyIn({ shape, variable }: Held): Code[] {
  return shape.keyColumns.map(({ name }) => new Code(`${variable()}.${name}`));
}

export function comparison({ keyColumns }: Shape): string {
  return keyColumns
    .map(({ name, type }) => {
      const part = type === 'converted' ? `${name}.text` : name;
      return type === 'integer' ? `x.${part} - y.${part}` : `x.${part}.localeCompare(y.${part})`;
    })
    .join(' || ');
}
