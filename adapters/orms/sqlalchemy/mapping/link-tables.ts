/** The `secondary` tables. */

import { quoteOption } from '../python/quoting.js';
import { call, text } from '../python/syntax.js';
import { UUID_TYPE } from './columns.js';
import { foreignKeysOn, type Reference, tableConstraints, uniqueOption } from './constraints.js';
import type { Printing } from './printing.js';

export function linkTables(printing: Printing): string[] {
  const to = (entity: string, columns: string[]): Reference => ({
    columns,
    target: printing.entity(entity),
    required: true,
    onDelete: 'no-action',
    deferred: false,
  });
  return printing.layout.relations.flatMap(({ kind, owner, inverse, storage }) => {
    if (storage.kind !== 'table') return [];
    const references = [to(owner.entity, storage.ownerColumns), to(inverse.entity, storage.inverseColumns)];
    const uniques = kind === 'one-to-many' ? [{ columns: storage.inverseColumns, deferred: false }] : [];
    const columns = references.flatMap(({ columns: names, target }) =>
      names.map((name, index) => {
        const type = target.keyColumns[index]?.type === 'uuid' ? UUID_TYPE : 'Integer';
        const options = ['primary_key=True', ...uniqueOption(name, uniques), ...quoteOption(name)];
        return call('Column', text(name), type, ...foreignKeysOn(name, references), ...options);
      }),
    );
    return call(
      `${printing.linkTable(storage.table)} = Table`,
      text(storage.table),
      'Base.metadata',
      ...columns,
      ...tableConstraints(references, uniques),
      ...quoteOption(storage.table),
    );
  });
}
