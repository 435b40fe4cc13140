/** What an upsert names: properties for the entity manager, and columns for the query builder. */

import type { Navigation } from '../../navigation.js';
import { columnsOf } from '../../worker/node/shapes.js';

interface Upsert {
  entity: string;
  on?: string;
  rows: { values: object; links: object }[];
}

export function conflictPaths(mapping: Navigation, { entity, on }: Upsert): string[] {
  return on ? [mapping.placeOf(entity, on).join('.')] : keyColumnsOf(mapping, entity);
}

export function conflictColumns(mapping: Navigation, { entity, on }: Upsert): string[] {
  return on ? [mapping.field(entity, on).column] : keyColumnsOf(mapping, entity);
}

/** The builder overwrites whatever it is told to, so a program leaves out the columns that it never updates. */
export function overwrittenColumns(mapping: Navigation, { entity, rows }: Upsert): string[] {
  const fields = rows.flatMap(({ values }) => Object.keys(values)).map((name) => mapping.field(entity, name));
  const links = rows
    .flatMap(({ links }) => Object.keys(links))
    .map((name) => mapping.association(entity, name));
  const updatable = fields.filter(({ updatable }) => updatable !== false);
  return [...new Set(['label', ...updatable.map(({ column }) => column), ...links.flatMap(columnsOf)])];
}

function keyColumnsOf(mapping: Navigation, entity: string): string[] {
  return mapping.entity(entity).keyColumns.map(({ name }) => name);
}
