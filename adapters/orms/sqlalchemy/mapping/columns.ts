/** The column attributes of a class. */

import {
  DISCRIMINATOR,
  type EntityLayout,
  type KeyColumn,
  LABEL,
  VERSION,
} from '../../../../scenario/layout.js';
import { needsQuotes, quoteOption } from '../python/quoting.js';
import { call, text } from '../python/syntax.js';
import { foreignKeysOn, hasTable, referencesOf, uniqueOption, uniquesOf } from './constraints.js';
import type { Printing } from './printing.js';

export const UUID_TYPE = 'String(36)';

interface Column {
  name: string;
  type: KeyColumn['type'] | 'text';
  required: boolean;
  attribute?: string;
  options?: string[];
}

export function columnLines(printing: Printing, entity: EntityLayout): string[] {
  const [references, uniques] = [referencesOf(printing, entity), uniquesOf(printing, entity)];
  const own = ownColumns(printing, entity);
  // A derived key has brought its columns already.
  const pointing = references
    .flatMap(({ columns, target, required }) =>
      columns.map(
        (name, index): Column => ({ name, type: target.keyColumns[index]?.type ?? 'integer', required }),
      ),
    )
    .filter(({ name }) => !own.some((column) => column.name === name));
  return [...own, ...pointing].map((column) => {
    const { name, type, required, attribute = printing.columnAttribute(name), options = [] } = column;
    const declaration = `${attribute}: Mapped[${type === 'integer' ? 'int' : 'str'}${required ? '' : ' | None'}]`;
    const items = [
      ...(attribute === name && !needsQuotes(name) ? [] : [text(name)]),
      ...(type === 'uuid' ? [UUID_TYPE] : []),
      ...foreignKeysOn(name, references),
      ...options,
      ...uniqueOption(name, uniques),
      ...quoteOption(name),
    ];
    // `version_id_col` needs a column to name.
    const isNamed = entity.version && name === VERSION;
    return items.length > 0 || isNamed ? call(`${declaration} = mapped_column`, ...items) : declaration;
  });
}

function ownColumns(printing: Printing, entity: EntityLayout): Column[] {
  const columns: Column[] = hasTable(entity)
    ? entity.keyColumns.map((column) => ({ ...column, required: true, options: keyOptions(entity) }))
    : [];
  if (entity.base === null) {
    columns.push({ name: LABEL, type: 'text', required: false });
    if (entity.inheritance) columns.push({ name: DISCRIMINATOR, type: 'text', required: false });
    if (entity.version) columns.push({ name: VERSION, type: 'integer', required: true });
  }
  for (const { name, column, required } of entity.fields)
    columns.push({ name: column, type: 'text', required, attribute: printing.attribute(name) });
  return columns;
}

function keyOptions({ key, base, sequence }: EntityLayout): string[] {
  const primary = 'primary_key=True';
  // The table of a joined subtype takes its key from its base's row.
  switch (base === null ? key : 'derived') {
    case 'assigned':
      return [primary, 'autoincrement=False'];
    case 'sequence':
      return [`Sequence(${text(sequence)})`, primary];
    case 'uuid':
      return [primary, 'default=new_uuid'];
    case 'generated':
    case 'composite':
    case 'derived':
      return [primary];
  }
}
