/** The statement by which a second writer changes or deletes a row, for workers and exported tests alike. */
import type { Entity } from '../../scenario/ends.js';
import type { StepOf } from '../../scenario/format.js';
import { LABEL, VERSION } from '../../scenario/layout.js';
import type { Dialect } from '../worker/protocol.js';
import { quoted, readableLiteral } from './given-sql.js';

export function interferenceSql(
  database: Dialect,
  { root, fields, version }: Entity,
  { row, values }: StepOf<'interfere'>,
): string {
  const quote = (name: string): string => quoted(database, name);
  const literal = (text: string | null): string => readableLiteral(database, { type: 'text' }, text);
  const where = `where ${quote(LABEL)} = ${literal(row)}`;
  if (!values) return `delete from ${quote(root)} ${where}`;
  const assignments = fields.flatMap(({ name, column }) =>
    name in values ? `${quote(column)} = ${literal(values[name] ?? null)}` : [],
  );
  if (version) assignments.push(`${quote(VERSION)} = ${quote(VERSION)} + 1`);
  return `update ${quote(root)} set ${assignments.join(', ')} ${where}`;
}
