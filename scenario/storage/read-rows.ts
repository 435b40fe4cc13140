/** What a database holds, in the form in which it is compared. */

import { type Entity, lookUp, type Model } from '../ends.js';
import { DISCRIMINATOR, ELEMENT, type FieldLayout, LABEL, MAP_KEY, POSITION, VERSION } from '../layout.js';
import { stampWord } from '../supplied.js';
import { listCell } from '../values.js';
import { partIn } from './documents.js';
import { decode, type Encodings } from './encoding.js';
import type { KeyValues } from './keys.js';
import { type Row, type Rows, rowName } from './rows.js';
import type { StoredRow, StoredRows } from './schema.js';
import { tablesHolding } from './store-rows.js';
import { isOrdered, orderColumn, type Table } from './tables.js';

export interface Labelled {
  rows: Rows;
  keys: Map<string, KeyValues>;
  versions: Record<string, number>;
}

/** A row with no label, and a key that points at no row, both read as `#` and the key. */
export function labelledRowsOf(
  model: Model,
  tables: Table[],
  stored: StoredRows,
  encodings: Encodings = {},
): Labelled {
  return new Reader(model, stored, encodings).read(tables);
}

function valuesAt(row: StoredRow, columns: string[]): KeyValues {
  return columns.flatMap((column) => row[column] ?? []);
}

function keyColumnsOf(entity: Entity): string[] {
  return entity.keyColumns.map(({ name }) => name);
}

class Reader {
  constructor(
    private readonly model: Model,
    private readonly stored: StoredRows,
    private readonly encodings: Encodings,
  ) {}

  read(tables: Table[]): Labelled {
    const labelled: Labelled = { rows: {}, keys: new Map(), versions: {} };
    for (const table of tables) {
      const rows = (this.stored[table.name] ?? []).map((row) =>
        table.kind === 'entity' ? this.entityRow(table, row, labelled) : this.linkRow(table, row),
      );
      labelled.rows[table.name] = rows.sort((a, b) => (rowName(table, a) < rowName(table, b) ? -1 : 1));
    }
    return labelled;
  }

  private matching(table: string, columns: string[], key: KeyValues): StoredRow[] {
    return (this.stored[table] ?? []).filter((row) =>
      columns.every((column, index) => row[column] === key[index]),
    );
  }

  private labelAt(row: StoredRow, columns: string[], target: string, referenced?: string): string | null {
    const key = valuesAt(row, columns);
    if (key.length === 0) return null;
    const entity = lookUp(this.model.entities, target);
    return String(
      this.matching(entity.root, referenced ? [referenced] : keyColumnsOf(entity), key)[0]?.[LABEL] ??
        `#${key.join(',')}`,
    );
  }

  private linkRow(table: Table, row: StoredRow): Row {
    const relation = this.model.layout.relations.find(({ storage }) => storage.table === table.name);
    if (relation?.storage.kind !== 'table') return {};
    const { storage, owner, inverse } = relation;
    return {
      [storage.ownerColumn]: this.labelAt(row, storage.ownerColumns, owner.entity),
      [storage.inverseColumn]: this.labelAt(row, storage.inverseColumns, inverse.entity),
    };
  }

  private entityRow(table: Table, base: StoredRow, labelled: Labelled): Row {
    const family = [...this.model.entities.values()].filter(({ root }) => root === table.name);
    const columns = family[0] ? keyColumnsOf(family[0]) : [];
    const key = valuesAt(base, columns);
    const parts = new Map(
      family.flatMap((entity) =>
        this.matching(entity.table, columns, key).map((part) => [entity.table, part]),
      ),
    );
    const whole: StoredRow = Object.assign({}, ...parts.values());
    const label = String(base[LABEL] ?? `#${key.join(',')}`);
    labelled.keys.set(label, key);
    if (family[0]?.version) labelled.versions[label] = Number(base[VERSION]);

    const row: Row = Object.fromEntries(table.columns.map(({ name }) => [name, null]));
    row[LABEL] = label;
    if (family[0]?.inheritance === 'single-table') row[DISCRIMINATOR] = String(base[DISCRIMINATOR]);
    if (family[0]?.inheritance === 'joined') {
      // Not every ORM writes a discriminator here, so the tables that have the row tell its type.
      const fits = (entity: Entity): boolean =>
        tablesHolding(this.model, entity).sort().join() === [...parts.keys()].sort().join();
      row[DISCRIMINATOR] = family.find(fits)?.name ?? [...parts.keys()].join('+');
    }
    for (const entity of family) this.fillIn(row, entity, whole, key);
    return row;
  }

  private fieldIn(field: FieldLayout, row: StoredRow): string | null {
    const stored = row[field.column]?.toString();
    if (stored === undefined) return null;
    const value = field.jsonPath ? partIn(stored, field) : decode(field, stored, this.encodings);
    return field.stamp && value ? stampWord(value) : value;
  }

  private fillIn(row: Row, entity: Entity, whole: StoredRow, key: KeyValues): void {
    for (const field of entity.fields) row[field.name.toLowerCase()] = this.fieldIn(field, whole);
    for (const end of entity.ends) {
      const { storage } = end.relation;
      if (storage.kind === 'column' && end.holdsKey)
        row[storage.column] =
          (whole[storage.column] ?? null) === null && end.relation.sharesPart
            ? null
            : this.labelAt(whole, storage.columns, end.target, end.relation.references?.column);
    }
    for (const end of [...entity.properties.values()].filter(isOrdered)) {
      const { storage } = end.relation;
      if (storage.kind !== 'table') continue;
      const links = this.matching(storage.table, storage.ownerColumns, key);
      row[orderColumn(end)] = listCell(
        'list',
        inPosition(links, (link) => `${this.labelAt(link, storage.inverseColumns, end.target)}`),
      );
    }
    for (const { name, kind, table, ownerColumns } of entity.collections) {
      const elements = this.matching(table, ownerColumns, key);
      const text = (element: StoredRow): string =>
        `${kind === 'map' ? `${element[MAP_KEY]}=` : ''}${element[ELEMENT]}`;
      row[name.toLowerCase()] = listCell(
        kind,
        kind === 'list' ? inPosition(elements, text) : elements.map(text),
      );
    }
  }
}

/** Positions must count from 0 with no gap. One that does not is shown, so that it differs from what is expected. */
function inPosition(rows: StoredRow[], text: (row: StoredRow) => string): string[] {
  return rows
    .toSorted((a, b) => Number(a[POSITION]) - Number(b[POSITION]))
    .map((row, index) => (row[POSITION] === index ? text(row) : `${text(row)} at ${row[POSITION]}`));
}
