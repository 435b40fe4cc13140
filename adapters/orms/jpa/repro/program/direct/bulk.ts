/** Writes a direct write as JPQL's bulk `update` or `delete`. */
import { indent } from '../../../../../../base/text.js';
import { inexpressible, missing } from '../../../../../navigation.js';
import type { DirectRow, DirectWorkerStep } from '../../../../../worker/protocol.js';
import { block, call, literal } from '../../../java/syntax.js';
import { placeOf } from '../../../mapping/access.js';
import { jpqlName } from '../../../mapping/entities.js';
import { keyPaths } from '../../../mapping/key-shape.js';
import type { Subject } from '../../subject.js';
import { fieldLiteral } from '../values/literals.js';
import { columnsOf, rowKey } from './keys.js';

export function bulkWrite(subject: Subject, { op, entity, rows }: DirectWorkerStep): string[] {
  if (op !== 'update' && op !== 'delete') inexpressible(subject.vendor.title, `a direct ${op}`);
  const query = (): BulkQuery => new BulkQuery(subject, entity);
  const statements = op === 'delete' ? [query().delete(rows)] : rows.map((row) => query().update(row));
  return [`${block('inNewContext(session ->', statements)});`];
}

class BulkQuery {
  private readonly parameters: string[] = [];

  constructor(
    private readonly subject: Subject,
    private readonly entity: string,
  ) {}

  delete(rows: DirectRow[]): string {
    const conditions = rows.map((row) => this.condition(row)).join(' or ');
    return this.execution(`delete from ${jpqlName(this.subject, this.entity)} e where ${conditions}`);
  }

  update(row: DirectRow): string {
    const { subject, entity } = this;
    const item = (property: string, value: string): string => {
      const { path } = placeOf(this.declared(property), property);
      return `${this.path([...path, property])} = ${value === 'null' ? value : this.parameter(value)}`;
    };
    const items = [
      ...Object.entries(row.values).map(([property, value]) => {
        const { field = missing(entity, 'field', property) } = this.declared(property);
        return item(property, fieldLiteral(subject, field, Array.isArray(value) ? null : value));
      }),
      ...Object.entries(row.links).map(([property, [target]]) => {
        const key = target && [`${subject.names.entity(target.entity)}.class`, rowKey(subject, target)];
        return item(property, key ? call('session.find', key) : 'null');
      }),
    ];
    return this.execution(
      `update ${jpqlName(subject, entity)} e set ${items.join(', ')} where ${this.condition(row)}`,
    );
  }

  private declared(property: string) {
    return this.subject.mapping.property(this.entity, property) ?? missing(this.entity, 'property', property);
  }

  private condition(row: DirectRow): string {
    const columns = columnsOf(this.subject, row);
    return keyPaths(this.subject, this.entity)
      .map((path, index) => `${this.path(path)} = ${this.parameter(columns[index] ?? '')}`)
      .join(' and ');
  }

  private path(properties: string[]): string {
    return ['e', ...properties.map((property) => this.subject.names.field(property))].join('.');
  }

  private parameter(value: string): string {
    return `?${this.parameters.push(value)}`;
  }

  private execution(jpql: string): string {
    const calls = this.parameters.map((value, index) => call('.setParameter', [`${index + 1}`, value]));
    return `session.createQuery(${literal(jpql)})\n${indent([...calls, '.executeUpdate();'].join('\n'), 4)}`;
  }
}
