/** Foreign keys and unique constraints, on their column where they have only one. */

import { childAndParent } from '../../../../scenario/ends.js';
import type { OnDelete } from '../../../../scenario/format.js';
import type { EntityLayout, KeyColumn } from '../../../../scenario/layout.js';
import { call, list, text } from '../python/syntax.js';
import type { Printing } from './printing.js';

export interface Reference {
  columns: string[];
  table: string;
  targetColumns: KeyColumn[];
  required: boolean;
  onDelete: OnDelete;
  deferred: boolean;
}

export interface Unique {
  columns: string[];
  deferred: boolean;
}

const ACTIONS: Record<OnDelete, string[]> = {
  'no-action': [],
  cascade: ['ondelete="CASCADE"'],
  'set-null': ['ondelete="SET NULL"'],
};

export function hasTable({ base, inheritance }: EntityLayout): boolean {
  return base === null || inheritance === 'joined';
}

export function toKeyOf({ table, keyColumns }: EntityLayout): Pick<Reference, 'table' | 'targetColumns'> {
  return { table, targetColumns: keyColumns };
}

export function referencesOf(printing: Printing, entity: EntityLayout): Reference[] {
  const own = printing.layout.relations.flatMap((relation): Reference[] => {
    const { storage, required, onDelete, deferred, references } = relation;
    const [child, parent] = childAndParent(relation);
    if (storage.kind !== 'column' || child.entity !== entity.name) return [];
    const target: ReturnType<typeof toKeyOf> = references
      ? {
          table: printing.root(parent.entity).table,
          targetColumns: [{ name: references.column, type: 'text' }],
        }
      : toKeyOf(printing.entity(parent.entity));
    return [{ columns: storage.columns, ...target, required, onDelete, deferred }];
  });
  if (entity.base === null || !hasTable(entity)) return own;
  const [columns, target] = [printing.keyColumns(entity.name), toKeyOf(printing.entity(entity.base))];
  return [{ columns, ...target, required: true, onDelete: 'cascade', deferred: false }, ...own];
}

export function uniquesOf(printing: Printing, entity: EntityLayout): Unique[] {
  const key = printing.keyColumns(entity.name).join();
  return [
    ...entity.fields.flatMap(({ column, unique, deferred }) =>
      unique ? { columns: [column], deferred } : [],
    ),
    ...entity.unique,
    ...printing.layout.relations.flatMap(({ kind, owner, storage }) =>
      kind === 'one-to-one' &&
      owner.entity === entity.name &&
      storage.kind === 'column' &&
      storage.columns.join() !== key
        ? { columns: storage.columns, deferred: false }
        : [],
    ),
  ];
}

/** `unique=True` cannot be deferred. */
function fitsColumn({ columns, deferred }: Unique): boolean {
  return columns.length === 1 && !deferred;
}

export function foreignKeysOn(column: string, references: Reference[]): string[] {
  return references
    .filter(({ columns }) => columns.length === 1 && columns[0] === column)
    .map((reference) => call('ForeignKey', ...targetsOf(reference), ...optionsOf(reference)));
}

export function uniqueOption(column: string, uniques: Unique[]): string[] {
  return uniques.some((unique) => fitsColumn(unique) && unique.columns[0] === column) ? ['unique=True'] : [];
}

export function tableConstraints(references: Reference[], uniques: Unique[]): string[] {
  return [
    ...references
      .filter(({ columns }) => columns.length > 1)
      .map((reference) =>
        call(
          'ForeignKeyConstraint',
          list(reference.columns.map(text)),
          list(targetsOf(reference)),
          ...optionsOf(reference),
        ),
      ),
    ...uniques
      .filter((unique) => !fitsColumn(unique))
      .map(({ columns, deferred }) => call('UniqueConstraint', ...columns.map(text), ...timing(deferred))),
  ];
}

function targetsOf({ table, targetColumns }: Reference): string[] {
  return targetColumns.map(({ name }) => text(`${table}.${name}`));
}

function optionsOf({ onDelete, deferred }: Reference): string[] {
  return [...ACTIONS[onDelete], ...timing(deferred)];
}

function timing(deferred: boolean): string[] {
  return deferred ? ['deferrable=True', 'initially="DEFERRED"'] : [];
}
