/** The column attributes of a class. */

import { DISCRIMINATOR, type EntityLayout, LABEL, VERSION } from '../../../../scenario/layout.js';
import { needsQuotes, quoteOption } from '../python/quoting.js';
import { call, text } from '../python/syntax.js';
import { foreignKeysOn, hasTable, referencesOf, uniqueOption, uniquesOf } from './constraints.js';
import type { Printing } from './printing.js';
import { suppliedOptions } from './supplied.js';
import { fieldTyping, keyTyping, type Typing } from './types.js';

interface Column {
  name: string;
  typing: Typing;
  required: boolean;
  attribute?: string;
  options?: string[];
}

export function columnLines(printing: Printing, entity: EntityLayout): string[] {
  const [references, uniques] = [referencesOf(printing, entity), uniquesOf(printing, entity)];
  const own = ownColumns(printing, entity);
  // A derived key has brought its columns already, and so has a key whose part a link shares.
  const pointing = references
    .flatMap(({ columns, targetColumns, required }) =>
      columns.map(
        (name, index): Column => ({
          name,
          typing: keyTyping(targetColumns[index]?.type ?? 'integer', printing.database),
          required,
        }),
      ),
    )
    .filter(({ name }) => !printing.keyColumns(entity.name).includes(name));
  return [...own, ...pointing].map((column) => {
    const { name, typing, required, attribute = printing.columnAttribute(name), options = [] } = column;
    const declaration = `${attribute}: Mapped[${typing.annotation}${required ? '' : ' | None'}]`;
    const items = [
      ...(attribute === name && !needsQuotes(name) ? [] : [text(name)]),
      ...(typing.isImplied ? [] : [typing.column]),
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
  const { database } = printing;
  const [string, integer] = [keyTyping('text', database), keyTyping('integer', database)];
  const columns: Column[] = hasTable(entity)
    ? entity.keyColumns.map(({ name, type }) => ({
        name,
        typing: keyTyping(type, database),
        required: true,
        options: keyOptions(entity),
      }))
    : [];
  if (entity.base === null) {
    columns.push({ name: LABEL, typing: string, required: false });
    if (entity.inheritance) columns.push({ name: DISCRIMINATOR, typing: string, required: false });
    if (entity.version) columns.push({ name: VERSION, typing: integer, required: true });
  }
  for (const field of entity.fields) {
    const { name, column, required } = field;
    columns.push({
      name: column,
      typing: fieldTyping(field, database),
      required,
      attribute: printing.attribute(name),
      options: [...suppliedOptions(printing, entity, field), ...(field.lazy ? ['deferred=True'] : [])],
    });
  }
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
    case 'text':
    case 'converted':
    case 'derived':
      return [primary];
  }
}
