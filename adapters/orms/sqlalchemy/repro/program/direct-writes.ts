/** The bulk statements and the dialects' upserts. Each is followed by a commit. */

import { DISCRIMINATOR, KEY, LABEL, VERSION } from '../../../../../scenario/layout.js';
import type { PlanStepOf } from '../../../../repro/plan.js';
import type { DirectRow, DirectWorkerStep } from '../../../../worker/protocol.js';
import { allCompositesOf } from '../../mapping/composites.js';
import { isMySql } from '../../mapping/types.js';
import { allOf, call, enclosed, list, oneOrTuple, text } from '../../python/syntax.js';
import { keyLiterals } from '../../python/values.js';
import type { Subject } from '../subject.js';
import { type Argument, compositeArguments, fieldArguments, keywords } from './values.js';

type Located = Pick<DirectRow, 'object' | 'entity' | 'key'>;

export function directWrite(subject: Subject, step: DirectWorkerStep): string[] {
  return [...statements(subject, step), 'session.commit()'];
}

function statements(subject: Subject, step: DirectWorkerStep): string[] {
  switch (step.op) {
    case 'insert':
      return insert(subject, step);
    case 'update':
      return update(subject, step);
    case 'upsert':
      return upsert(subject, step);
    case 'delete':
      return erase(subject, step);
  }
}

/** The key that the last insert handed back for this row. */
export function returnedKey(subject: Subject, object: string): string {
  const step = subject.plan.steps.findLast((one) => one.op === 'insert');
  const row = `rows[${step?.rows.findIndex((one) => one.object === object)}]`;
  return `${step?.objects ? `vars(${row})` : row}.get(${text(subject.columnAttribute(KEY))})`;
}

/** Reads a column of the row that has this label, with no flush. */
function stored(subject: Subject, { object, entity }: Located, column: string): string {
  const root = subject.className(subject.root(entity).name);
  return `stored(session, ${root}.${subject.columnAttribute(column)}, ${text(object)})`;
}

export function keyParts(subject: Subject, row: Located): string[] {
  const { keyColumns } = subject.entity(row.entity);
  if (row.key !== null) return keyLiterals(keyColumns, row.key);
  return keyColumns.map(({ name }) => stored(subject, row, name));
}

function inColumns(subject: Subject, columns: string[], parts: string[]): Argument[] {
  return columns.map((column, index) => [subject.columnAttribute(column), parts[index] ?? 'None']);
}

function keyArguments(subject: Subject, row: DirectRow): Argument[] {
  return inColumns(subject, subject.keyColumns(row.entity), keyParts(subject, row));
}

function newRowArguments(subject: Subject, row: DirectRow): Argument[] {
  return [...(row.key === null ? [] : keyArguments(subject, row)), [LABEL, text(row.object)]];
}

function columnsOfLink(subject: Subject, entity: string, property: string): string[] {
  return subject.linkColumns(subject.association(entity, property));
}

function pointerTo(subject: Subject, target: DirectRow['links'][string][number]): string[] {
  return target.referenced === undefined ? keyParts(subject, target) : [text(target.referenced)];
}

function linkArguments(subject: Subject, { entity, links }: DirectRow): Argument[] {
  return Object.entries(links).flatMap(([property, [target]]) =>
    inColumns(subject, columnsOfLink(subject, entity, property), target ? pointerTo(subject, target) : []),
  );
}

function valueArguments(subject: Subject, row: DirectRow): Argument[] {
  const fields = subject.fieldsOf(row.entity).filter(({ path }) => !path);
  return [
    ...fieldArguments(subject, fields, row.values),
    ...compositeArguments(subject, allCompositesOf(subject, row.entity), row.values),
    ...linkArguments(subject, row),
  ];
}

/** A derived key comes both as the key and as links. */
function distinct(items: Argument[]): Argument[] {
  return [...new Map(items)];
}

function dictionary(items: Argument[]): string {
  const entries = distinct(items).map(([attribute, expression]) => `${text(attribute)}: ${expression}`);
  return enclosed('{', entries, '}');
}

function rowsLine(rows: string[]): string {
  return enclosed('rows = [', rows, ']');
}

function insert(subject: Subject, { entity, rows, objects, returning }: PlanStepOf<'insert'>): string[] {
  const name = subject.className(entity);
  const items = rows.map((row) => [...newRowArguments(subject, row), ...valueArguments(subject, row)]);
  if (!objects)
    return [
      rowsLine(items.map(dictionary)),
      returning
        ? `session.bulk_insert_mappings(${name}, rows, return_defaults=True)`
        : `session.execute(insert(${name}), rows)`,
    ];
  const needsKeys = returning || (subject.isJoinedSubtype(entity) && rows.some(({ key }) => key === null));
  return [
    rowsLine(items.map((one) => call(name, ...keywords(distinct(one))))),
    `session.bulk_save_objects(rows${needsKeys ? ', return_defaults=True' : ''})`,
  ];
}

function update(subject: Subject, { entity, rows }: PlanStepOf<'update'>): string[] {
  const versions = subject.entity(entity).version ? [VERSION] : [];
  const dictionaries = rows.map((row) =>
    dictionary([
      ...keyArguments(subject, row),
      ...inColumns(subject, versions, [stored(subject, row, VERSION)]),
      ...valueArguments(subject, row),
    ]),
  );
  return [rowsLine(dictionaries), `session.execute(update(${subject.className(entity)}), rows)`];
}

/** `values()` fills in neither a version nor a discriminator, and needs the same columns in each row. */
function upsertRows(subject: Subject, { entity, rows }: PlanStepOf<'upsert'>): string[] {
  const { version, inheritance } = subject.entity(entity);
  const given = rows.map(
    (row) =>
      new Map([
        ...newRowArguments(subject, row),
        ...inColumns(subject, inheritance ? [DISCRIMINATOR] : [], [text(entity)]),
        ...inColumns(subject, version ? [VERSION] : [], ['1']),
        ...fieldArguments(subject, subject.fieldsOf(entity), row.values),
        ...linkArguments(subject, row),
      ]),
  );
  const attributes = given.flatMap((row) => [...row.keys()]);
  const defaults = new Map(
    subject.fieldsOf(entity).map((field) => [subject.attribute(field.name), field.default]),
  );
  return given.map((row) =>
    dictionary(attributes.map((name) => [name, row.get(name) ?? text(defaults.get(name) ?? null)])),
  );
}

function upsert(subject: Subject, step: PlanStepOf<'upsert'>): string[] {
  const { database } = subject;
  const dialect = isMySql(database) ? 'mysql' : database === 'postgres' ? 'postgresql' : 'sqlite';
  return [
    rowsLine(upsertRows(subject, step)),
    `statement = ${dialect}.insert(${subject.className(step.entity)}).values(rows)`,
    onConflict(subject, step),
    'session.execute(statement)',
  ];
}

function onConflict(subject: Subject, { entity, rows, on, keep, where }: PlanStepOf<'upsert'>): string {
  const key = subject.keyColumns(entity);
  const named = rows.flatMap(({ values, links }) => [
    ...subject.fieldsOf(entity).flatMap(({ name, column }) => (name in values ? column : [])),
    ...Object.keys(links).flatMap((property) => columnsOfLink(subject, entity, property)),
  ]);
  const changes = (source: string): string =>
    dictionary(
      [LABEL, ...named]
        .filter((column) => !key.includes(column))
        .map((column) => [column, `statement.${source}[${text(column)}]`]),
    );
  if (isMySql(subject.database))
    return call('statement = statement.on_duplicate_key_update', changes('inserted'));
  const field = (name: string): string => `${subject.className(entity)}.${subject.attribute(name)}`;
  const target = `index_elements=${list(on ? [field(on)] : subject.keyOf(entity))}`;
  if (keep) return call('statement = statement.on_conflict_do_nothing', target);
  const conditions = Object.entries(where ?? {}).map(([name, value]) => `${field(name)} == ${text(value)}`);
  return call(
    'statement = statement.on_conflict_do_update',
    target,
    `set_=${changes('excluded')}`,
    ...(where ? [`where=${allOf(conditions)}`] : []),
  );
}

/** A statement has one table, and the rows of a joined subtype go with those of its root. */
function erase(subject: Subject, { entity, rows }: PlanStepOf<'delete'>): string[] {
  const from = subject.isJoinedSubtype(entity) ? subject.root(entity).name : entity;
  const columns = subject.keyOf(from);
  const key = columns.length === 1 ? columns[0] : `tuple_(${columns.join(', ')})`;
  const keys = list(rows.map((row) => oneOrTuple(keyParts(subject, row))));
  return [call('session.execute', `delete(${subject.className(from)}).where(${key}.in_(${keys}))`)];
}
