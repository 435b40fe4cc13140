/** A mapping, and the Python identifiers of all that it names. */

import type { Property } from '../../../../scenario/ends.js';
import {
  DISCRIMINATOR,
  type FieldLayout,
  LABEL,
  type Layout,
  type RelationLayout,
  VERSION,
} from '../../../../scenario/layout.js';
import { schemaOf } from '../../../../scenario/storage/schema.js';
import { plain } from '../../../identifiers.js';
import { inexpressible, Navigation } from '../../../navigation.js';
import type { Dialect } from '../../../worker/protocol.js';
import { newScopes } from '../python/identifiers.js';
import { cycleBreakers } from './cycles.js';

export class Printing extends Navigation {
  private readonly scopes = newScopes();
  /** The relations that get `post_update`. */
  readonly cycleBreakers: RelationLayout[];

  constructor(
    layout: Layout,
    readonly database: Dialect,
  ) {
    super(layout);
    for (const { readOnly, collections, embedded = [] } of layout.entities) {
      if (readOnly) inexpressible('SQLAlchemy', 'a read-only entity');
      if (collections.length > 0) inexpressible('SQLAlchemy', 'a collection of values');
      if (embedded.some(({ document }) => document)) inexpressible('SQLAlchemy', 'an embedded value as JSON');
    }
    if (this.associations.some(({ path }) => path))
      inexpressible('SQLAlchemy', 'a link in an embedded value');
    this.cycleBreakers = cycleBreakers(this);
    const { tables, sequences } = schemaOf(layout, { linkRowsCascade: false });
    for (const { name } of tables.flatMap((table) => [table, ...table.columns])) plain(name);
    for (const name of sequences) plain(name);
    // Those that come first keep their own spelling.
    for (const { name } of layout.entities) this.className(name);
    for (const { name, embedded = [] } of layout.entities)
      for (const { path } of embedded) this.compositeClass(name, path);
    for (const { storage } of layout.relations) if (storage.kind === 'table') this.linkTable(storage.table);
    for (const end of this.associations) if (end.listener) this.listener(end);
    for (const { name, fields } of layout.entities)
      for (const field of fields) if (field.hook ?? field.stamp) this.hook(name, field);
    for (const { name } of layout.entities.flatMap(({ fields }) => fields)) this.attribute(name);
    for (const { property } of this.associations) this.attribute(property);
  }

  protected identifier(scope: 'module' | 'attributes' | 'variables', kind: string, name: string): string {
    return this.scopes[scope].of(`${kind} ${name}`, plain(name));
  }

  className(entity: string): string {
    return this.identifier('module', 'class', entity);
  }

  /** `ShopAddressGeo` */
  compositeClass(entity: string, path: string[]): string {
    const words = path.map((name) => plain(name).replace(/^./, (first) => first.toUpperCase()));
    return this.scopes.module.of(`composite ${entity} ${path}`, [plain(entity), ...words].join(''));
  }

  linkTable(table: string): string {
    return this.identifier('module', 'table', table);
  }

  listener({ entity, property }: Property): string {
    return this.identifier('module', 'listener', `print_${entity}_${property}`.toLowerCase());
  }

  hook(entity: string, { name }: FieldLayout): string {
    return this.identifier('module', 'hook', `set_${entity}_${name}`.toLowerCase());
  }

  attribute(property: string): string {
    return this.identifier('attributes', 'property', property);
  }

  /** For a column that is no field: a key, a foreign key, the label, the version or the discriminator. */
  columnAttribute(column: string): string {
    return this.identifier('attributes', 'column', column);
  }

  /** `Cup.tray_id` for each column. */
  columnsOf(entity: string, columns: string[]): string[] {
    return columns.map((column) => `${this.className(entity)}.${this.columnAttribute(column)}`);
  }

  keyOf(entity: string): string[] {
    return this.columnsOf(entity, this.keyColumns(entity));
  }

  /** The columns that a program writes to set this link. A shared part belongs to the key. */
  linkColumns({ relation: { storage, sharesPart } }: Property): string[] {
    if (storage.kind !== 'column') inexpressible('SQLAlchemy', 'members in a bulk insert');
    return sharesPart ? [storage.column] : storage.columns;
  }

  /** What even a partial load brings, beside the key. */
  alwaysLoaded(entity: string): string[] {
    const { version, inheritance } = this.entity(entity);
    const columns = [LABEL, ...(version ? [VERSION] : []), ...(inheritance ? [DISCRIMINATOR] : [])];
    return columns.map((column) => this.columnAttribute(column));
  }

  /** With those that it inherits. */
  fieldsOf(entity: string): FieldLayout[] {
    return this.lineage(entity)
      .toReversed()
      .flatMap((name) => this.entity(name).fields);
  }

  isJoinedSubtype(entity: string): boolean {
    const { base, inheritance } = this.entity(entity);
    return base !== null && inheritance === 'joined';
  }

  keyColumns(entity: string): string[] {
    return this.entity(entity).keyColumns.map(({ name }) => name);
  }
}
