/** The `secondary` tables. */

import { quoteOption } from '../python/quoting.js';
import { call, text } from '../python/syntax.js';
import { foreignKeysOn, type Reference, tableConstraints, toKeyOf, uniqueOption } from './constraints.js';
import type { Printing } from './printing.js';
import { keyTyping } from './types.js';

export function linkTables(printing: Printing): string[] {
  const to = (entity: string, columns: string[]): Reference => ({
    columns,
    ...toKeyOf(printing.entity(entity)),
    required: true,
    onDelete: 'no-action',
    deferred: false,
  });
  return printing.layout.relations.flatMap(({ kind, owner, inverse, storage }) => {
    if (storage.kind !== 'table') return [];
    const references = [to(owner.entity, storage.ownerColumns), to(inverse.entity, storage.inverseColumns)];
    const uniques = kind === 'one-to-many' ? [{ columns: storage.inverseColumns, deferred: false }] : [];
    const columns = references.flatMap(({ columns: names, targetColumns }) =>
      names.map((name, index) => {
        const type = keyTyping(targetColumns[index]?.type ?? 'integer', printing.database).column;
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
