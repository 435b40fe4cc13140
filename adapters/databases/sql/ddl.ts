import { joined } from '../../../base/text.js';
import { FIRST_GENERATED_KEY, type Schema, type SchemaTable } from '../../../scenario/storage/schema.js';
import { GENERATED_SUFFIX } from '../../../scenario/supplied.js';
import { type Audit, CLEAR_AUDIT } from './audit.js';
import { columnType } from './columns.js';
import { foreignKeys, primaryKeys, uniqueKeys } from './constraints.js';
import { nameFor, nameList } from './names.js';
import type { KeyGeneration, Syntax } from './syntax.js';

export interface SchemaNames {
  tables: string[];
  sequences: string[];
}

/** The statements that drop what `previous` names and create `schema`, with an empty audit. */
export function defineStatements(
  syntax: Syntax,
  audit: Audit,
  previous: SchemaNames,
  schema: Schema,
): string[] {
  const { tables, sequences } = schema;
  return syntax.schemaChange([
    ...drops(syntax, previous),
    ...sequences.map((name, index) => createSequence(syntax, name, tables.length + index)),
    ...tables.flatMap((table, index) => createTable(syntax, schema, table, index)),
    ...(syntax.forwardReferences ? [] : tables.flatMap((table, i) => addKeys(syntax, schema, table, i))),
    ...tables.flatMap((table, index) => audit.triggers(table.name, index)),
    CLEAR_AUDIT,
  ]);
}

function drops(syntax: Syntax, { tables, sequences }: SchemaNames): string[] {
  return [
    ...(tables.length > 0 ? syntax.dropTables(tables.map(syntax.quote)) : []),
    ...sequences.map((name) => `DROP SEQUENCE IF EXISTS ${syntax.quote(name)}`),
  ];
}

/** Each source of keys has its own range, so a key that lands in the wrong column matches no row. */
function firstKey(range: number): number {
  return FIRST_GENERATED_KEY * (range + 1);
}

function createSequence(syntax: Syntax, name: string, range: number): string {
  const create = `CREATE SEQUENCE ${syntax.quote(name)} START WITH ${firstKey(range)} INCREMENT BY 1`;
  return joined([create, syntax.sequenceOptions]);
}

function generationOf(syntax: Syntax, table: SchemaTable, index: number): KeyGeneration | undefined {
  if (!table.generates) return undefined;
  return syntax.generation[table.generates]?.({
    table: table.name,
    column: nameList(syntax, table.primaryKey),
    first: firstKey(index),
    sequence: nameFor(syntax, 'seq', [index], [table.name]),
  });
}

function createTable(syntax: Syntax, schema: Schema, table: SchemaTable, index: number): string[] {
  const generation = generationOf(syntax, table, index);
  const columns = table.columns.map((column) => {
    const { name, required, default: initial, defaultsToNow, generatedFrom } = column;
    if (generatedFrom)
      return `${syntax.quote(name)} ${syntax.generated(syntax.quote(generatedFrom), `'${GENERATED_SUFFIX}'`)}`;
    const type =
      generation && name === table.primaryKey[0] ? generation.columnType : columnType(syntax, column);
    return joined([
      syntax.quote(name),
      type,
      required && 'NOT NULL',
      // Validation leaves a default no character that would need an escape.
      initial !== undefined && `DEFAULT ${typeof initial === 'string' ? `'${initial}'` : initial}`,
      defaultsToNow && `DEFAULT ${syntax.now}`,
    ]);
  });
  const body = [
    ...columns,
    ...primaryKeys(syntax, table, index, generation?.inPrimaryKey),
    ...uniqueKeys(syntax, table, index),
    ...(syntax.forwardReferences ? foreignKeys(syntax, schema, table, index) : []),
  ].join(', ');
  const create = joined([
    `CREATE TABLE ${syntax.quote(table.name)} (${body})`,
    syntax.tableOptions,
    syntax.collations && `COLLATE = ${syntax.collations[0]}`,
    generation?.tableOption,
  ]);
  return [generation?.beforehand, create, generation?.afterwards].filter((sql) => sql !== undefined);
}

function addKeys(syntax: Syntax, schema: Schema, table: SchemaTable, index: number): string[] {
  const alter = `ALTER TABLE ${syntax.quote(table.name)}`;
  return foreignKeys(syntax, schema, table, index).map((constraint) => `${alter} ADD ${constraint}`);
}
