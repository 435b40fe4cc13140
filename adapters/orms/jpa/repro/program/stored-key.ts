/** Writes the query by which a test learns a key that the ORM or the database chose. */

import { LABEL } from '../../../../../scenario/layout.js';
import { plain } from '../../../../identifiers.js';
import { quoted } from '../../../../repro/given-sql.js';
import { call, literal } from '../../java/syntax.js';
import { keyExpression, keyShape } from '../../mapping/key-shape.js';
import { ownType, valueFrom } from '../../mapping/value-classes.js';
import type { Subject } from '../subject.js';

export function storedKey(subject: Subject, name: string, entity: string): string[] {
  const { plan, mapping } = subject;
  const { table, keyColumns } = mapping.root(entity);
  const quote = (word: string): string => quoted(plan.database, word);
  return keyColumns.map((column) => {
    const sql = `select ${quote(column.name)} from ${quote(table)} where ${quote(LABEL)} = '${plain(name)}'`;
    const value = `Database.rows(${literal(sql)}).get(0).get(0)`;
    if (column.type === 'converted') return valueFrom(ownType(subject, 'key'), value);
    return column.type === 'integer' ? `Integer.valueOf(${value})` : value;
  });
}

export function findAgain(subject: Subject, name: string, entity: string): string {
  const key = keyExpression(keyShape(subject, entity), storedKey(subject, name, entity));
  return call('em.find', [`${subject.names.entity(entity)}.class`, key]);
}
