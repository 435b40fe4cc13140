/** The SQL that a mapping or a program gives MikroORM. */
import type { StepOf } from '../../../scenario/format.js';
import type { FieldLayout } from '../../../scenario/layout.js';
import { GENERATED_SUFFIX } from '../../../scenario/supplied.js';
import type { Dialect } from '../../worker/protocol.js';

function isMySql(dialect: Dialect): boolean {
  return dialect === 'mariadb' || dialect === 'mysql';
}

function joined(dialect: Dialect, left: string, right: string): string {
  return isMySql(dialect) ? `concat(${left}, ${right})` : `${left} || ${right}`;
}

export function generatedColumn({ column }: FieldLayout, dialect: Dialect): string {
  const quoted = isMySql(dialect) ? `\`${column}\`` : `"${column}"`;
  return `(${joined(dialect, quoted, `'${GENERATED_SUFFIX}'`)}) stored`;
}

/** The arguments of `raw`. */
export function fragment(
  { column }: FieldLayout,
  kind: NonNullable<StepOf<'set'>['sql']>,
  text: string | null,
  dialect: Dialect,
): [sql: string, parameters: (string | null)[]] {
  if (kind === 'appended') return [joined(dialect, "coalesce(??, '')", '?'), [column, text]];
  return ['trim(?)', [text === null ? null : ` ${text}`]];
}
