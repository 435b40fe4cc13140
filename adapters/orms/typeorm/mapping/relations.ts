/** A relation as a decorated property. */

import type { Property } from '../../../../scenario/ends.js';
import type { Classes } from '../../../repro/node/classes.js';
import { literal, optionsIfAny } from '../../../repro/node/source.js';
import { columnsOf } from '../../../worker/node/shapes.js';
import type { Options } from '../api.js';
import type { ClassMember, Decorate } from './class-source.js';

export const DEFERRED = { deferrable: 'INITIALLY DEFERRED' };

const ON_DELETE = { 'no-action': undefined, cascade: 'CASCADE', 'set-null': 'SET NULL' };

export function relationMember(end: Property, classes: Classes, decorate: Decorate): ClassMember {
  const { relation, many, opposite } = end;
  const owning = end.side === 'owner';
  const target = classes.identifier(opposite.entity);
  const decorator = {
    'many-to-one': owning ? 'ManyToOne' : 'OneToMany',
    'one-to-many': 'OneToMany',
    'one-to-one': 'OneToOne',
    'many-to-many': 'ManyToMany',
  }[relation.kind];
  const cascade = [
    ...(end.cascade.includes('persist') ? ['insert', 'update'] : []),
    ...(end.cascade.includes('remove') ? ['remove'] : []),
  ];
  const options = {
    ...(cascade.length > 0 && { cascade }),
    ...(end.fetch === 'eager' && { eager: true }),
    ...(columnsOf(end).length > 0 && foreignKeyOptions(end)),
  };
  const inverse = opposite.property === null ? undefined : `(other) => other.${opposite.property}`;
  const optional = owning && relation.required ? '' : ' | null';
  return {
    name: end.property,
    type: `${target}${many ? '[]' : optional}`,
    decorators: [
      decorate(decorator, `() => ${target}`, inverse, optionsIfAny(options)),
      ...(owning ? [joinSource(end, classes, decorate)] : []),
    ],
  };
}

function foreignKeyOptions({ relation, opposite }: Property): Options {
  return {
    ...(relation.required && { nullable: false }),
    onDelete: ON_DELETE[relation.onDelete],
    ...(relation.deferred && DEFERRED),
    ...(relation.readOnly && { persistence: false }),
    // TypeORM reads this from the many-to-one side only.
    ...(opposite.orphanRemoval && { orphanedRowAction: 'delete' }),
  };
}

function joinSource(property: Property, classes: Classes, decorate: Decorate): string {
  const { relation, entity, opposite } = property;
  const pointing = (columns: string[], target: string): Options[] =>
    classes.named(target).keyColumns.map(({ name }, index) => ({
      name: columns[index],
      referencedColumnName: columns.length > 1 ? name : undefined,
    }));
  if (relation.storage.kind !== 'table') {
    const columns = relation.references
      ? [{ name: columnsOf(property)[0], referencedColumnName: relation.references.field }]
      : pointing(columnsOf(property), opposite.entity);
    return decorate('JoinColumn', literal(columns.length > 1 ? columns : columns[0]));
  }
  const side = (option: string, columns: Options[]): Options =>
    columns.length > 1 ? { [`${option}s`]: columns } : { [option]: columns[0] };
  const { table, ownerColumns, inverseColumns } = relation.storage;
  return decorate(
    'JoinTable',
    literal({
      name: table,
      ...side('joinColumn', pointing(ownerColumns, entity)),
      ...side('inverseJoinColumn', pointing(inverseColumns, opposite.entity)),
    }),
  );
}
