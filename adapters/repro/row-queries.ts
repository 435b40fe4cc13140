/** One query for each table, which shows labels in place of keys, so that a test need not know the keys. */

import { type Entity, lookUp, type Model } from '../../scenario/ends.js';
import {
  type CollectionLayout,
  DISCRIMINATOR,
  ELEMENT,
  type FieldLayout,
  LABEL,
  MAP_KEY,
  POSITION,
} from '../../scenario/layout.js';
import { columnTypeOf, type Encodings, encode } from '../../scenario/storage/encoding.js';
import type { Row, Rows } from '../../scenario/storage/rows.js';
import { orderColumn } from '../../scenario/storage/tables.js';
import { EARLIER, GIVEN_STAMP, NOW } from '../../scenario/supplied.js';
import { textsInCell } from '../../scenario/values.js';
import { holdsJson, readingOf } from '../databases/sql/columns.js';
import { SYNTAX } from '../databases/sql/syntax.js';
import type { Dialect } from '../worker/protocol.js';
import { quoted } from './given-sql.js';
import type { Cell } from './plan.js';

export interface RowQuery {
  table: string;
  /** What each selected value is, for the reader. */
  columns: string[];
  sql: string;
  /** What it returns while the database holds these rows. */
  results(rows: Rows): Cell[][];
}

export function rowQueries(model: Model, database: Dialect, encodings: Encodings = {}): RowQuery[] {
  const entities = [...model.entities.values()];
  const select = (table: string): Select => new Select(model, database, table, encodings);
  const ownTables = entities.filter(({ base, inheritance }) => base === null || inheritance === 'joined');
  return [
    ...ownTables.map((entity) => entityQuery(select(entity.table), model, entity)),
    ...model.owners.flatMap((owner) => {
      const { storage } = owner.relation;
      if (storage.kind !== 'table') return [];
      const links = select(storage.table)
        .label(storage.ownerColumn, storage.ownerColumns, owner.entity)
        .label(storage.inverseColumn, storage.inverseColumns, owner.target);
      if (owner.collection !== 'list')
        return links.giving((rows) =>
          (rows[storage.table] ?? []).map((row) =>
            cellsOf(row, [storage.ownerColumn, storage.inverseColumn]),
          ),
        );
      const { root } = lookUp(model.entities, owner.entity);
      return links.column(POSITION).giving((rows) => elementRows(rows[root], orderColumn(owner), positioned));
    }),
    ...model.layout.entities.flatMap(({ name, collections }) =>
      collections.map((values) => valuesQuery(select(values.table), lookUp(model.entities, name), values)),
    ),
  ];
}

/** The harness writes `#` and the key where it finds no label. A query gives null there. */
function labelOf(cell: Cell | undefined): Cell {
  return cell === undefined || cell?.startsWith('#') ? null : cell;
}

function cellsOf(row: Row, labels: string[]): Cell[] {
  return labels.map((column) => labelOf(row[column]));
}

function entityQuery(select: Select, model: Model, entity: Entity): RowQuery {
  const keyColumns = entity.keyColumns.map(({ name }) => name);
  if (entity.base === null) select.column(LABEL);
  else select.label(LABEL, keyColumns, entity.name);
  if (entity.inheritance === 'single-table') select.column(DISCRIMINATOR);
  for (const { table, fields } of model.layout.entities)
    if (table === entity.table) for (const field of fields) select.field(field);
  for (const { relation, entity: owner, target } of model.owners) {
    const { storage, kind } = relation;
    if (storage.kind === 'column' && storage.table === entity.table)
      select.label(
        storage.column,
        storage.columns,
        kind === 'one-to-many' ? owner : target,
        relation.references?.column,
      );
  }
  // A row that fits no subtype is described by the tables that hold it.
  const isHere = ({ [DISCRIMINATOR]: type }: Row): boolean =>
    entity.base === null ||
    (model.entities.get(type ?? '')?.lineage.includes(entity.name) ??
      !!type?.split('+').includes(entity.table));
  return select.giving((rows) =>
    (rows[entity.root] ?? [])
      .filter(isHere)
      .map((row) => select.names.map((name) => select.cellOf(name, row[name]))),
  );
}

function valuesQuery(
  select: Select,
  entity: Entity,
  { name, kind, ownerColumns }: CollectionLayout,
): RowQuery {
  select.label('owner', ownerColumns, entity.name);
  if (kind === 'map') select.column(MAP_KEY);
  select.column(ELEMENT);
  if (kind === 'list') select.column(POSITION);
  const cells = kind === 'list' ? positioned : (value: string): Cell[] => value.split('=');
  return select.giving((rows) => elementRows(rows[entity.root], name.toLowerCase(), cells));
}

function elementRows(
  owners: Row[] = [],
  column: string,
  cells: (value: string, index: number) => Cell[],
): Cell[][] {
  return owners.flatMap((row) =>
    textsInCell(row[column]).map((value, index) => [labelOf(row[LABEL]), ...cells(value, index)]),
  );
}

/** A member that is stored out of place reads as `name at position`. */
function positioned(value: string, index: number): Cell[] {
  const [member = '', position = String(index)] = value.split(' at ');
  return [labelOf(member), position];
}

class Select {
  readonly names: string[] = [];
  private readonly cells = new Map<string, (cell: Cell | undefined) => Cell>([[LABEL, labelOf]]);
  private readonly values: string[] = [];
  private readonly joins: string[] = [];

  constructor(
    private readonly model: Model,
    private readonly database: Dialect,
    private readonly table: string,
    private readonly encodings: Encodings,
  ) {}

  column(name: string): this {
    this.names.push(name);
    this.values.push(`t.${this.quote(name)}`);
    return this;
  }

  /** JSON is left to `jsonQueries`, since its text depends on who wrote it. */
  field(field: FieldLayout): void {
    const [syntax, name] = [SYNTAX[this.database], field.name.toLowerCase()];
    if (holdsJson(syntax, columnTypeOf(field, this.encodings))) return;
    const column = `t.${this.quote(field.column)}`;
    const read = field.jsonPath
      ? syntax.typed.jsonPart(column, field.jsonPath)
      : readingOf(syntax, columnTypeOf(field, this.encodings), column);
    this.names.push(name);
    if (field.stamp) {
      const given = `'${encode(field, GIVEN_STAMP, this.encodings)}'`;
      this.values.push(
        `case when ${read} = ${given} then '${EARLIER}' when ${column} is not null then '${NOW}' end as ${this.quote(name)}`,
      );
      return;
    }
    this.values.push(read === `t.${this.quote(name)}` ? read : `${read} as ${this.quote(name)}`);
    this.cells.set(name, (cell = null) => (cell === null ? null : encode(field, cell, this.encodings)));
  }

  /** What the query gives for a cell of a compared row. */
  cellOf(name: string, cell: Cell | undefined): Cell {
    return (this.cells.get(name) ?? ((plain = null) => plain))(cell);
  }

  /** Selects the label of the row that these columns point at. */
  label(name: string, columns: string[], target: string, referenced?: string): this {
    const { root, keyColumns } = lookUp(this.model.entities, target);
    const alias = `j${this.joins.length + 1}`;
    const matches = (referenced ? [referenced] : keyColumns.map((key) => key.name)).map(
      (key, index) => `${alias}.${this.quote(key)} = t.${this.quote(columns[index] ?? '')}`,
    );
    this.joins.push(` left join ${this.quote(root)} ${alias} on ${matches.join(' and ')}`);
    this.names.push(name);
    this.cells.set(name, labelOf);
    // Some drivers return rows as objects, so no two values may have one name.
    this.values.push(`${alias}.${this.quote(LABEL)} as ${this.quote(name)}`);
    return this;
  }

  giving(results: RowQuery['results']): RowQuery {
    const sql = `select ${this.values.join(', ')} from ${this.quote(this.table)} t${this.joins.join('')}`;
    return { table: this.table, columns: this.names, sql, results };
  }

  private quote(name: string): string {
    return quoted(this.database, name);
  }
}
