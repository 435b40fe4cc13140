/** An entity as a decorated class, without options that are defaults. An `EntitySchema` would have no listeners. */

import { words } from '../../../../base/text.js';
import type { Property } from '../../../../scenario/ends.js';
import type { FieldLayout } from '../../../../scenario/layout.js';
import type { Classes, PrintedMapping } from '../../../repro/node/classes.js';
import type { Scope } from '../../../repro/node/scope.js';
import { Code, call, literal, optionsIfAny } from '../../../repro/node/source.js';
import { columnsOf, type Shape } from '../../../worker/node/shapes.js';
import type { Dialect } from '../../../worker/protocol.js';
import type { Options } from '../api.js';
import { type ClassMember, type EntityClassSource, javaScriptOf, typeScriptOf } from './class-source.js';
import { listenerMembers } from './listeners.js';

type Decorate = (name: string, ...parts: (string | undefined)[]) => string;

const DEFERRED = { deferrable: 'INITIALLY DEFERRED' };

const ON_DELETE = { 'no-action': undefined, cascade: 'CASCADE', 'set-null': 'SET NULL' };

/** What a test declares, or imports from TypeORM. */
export const NAMES =
  words(`added after before dataSource describe held hold it manager runner siblings BeforeInsert
  BeforeRemove ChildEntity Column DataSource Entity JoinColumn JoinTable ManyToMany ManyToOne OneToMany OneToOne
  PrimaryColumn PrimaryGeneratedColumn QueryFailedError SimpleConsoleLogger TableInheritance Unique VersionColumn`);

export function mappingSource(classes: Classes, scope: Scope, dialect: Dialect): PrintedMapping {
  const spell = scope.isTyped ? typeScriptOf : javaScriptOf;
  return {
    sections: classes.all.map((shape) => spell(entityClass(shape, classes, scope, dialect), classes)),
    options: { entities: classes.all.map(({ name }) => new Code(classes.identifier(name))) },
  };
}

function entityClass(shape: Shape, classes: Classes, scope: Scope, dialect: Dialect): EntityClassSource {
  const decorate: Decorate = (name, ...parts) => call(scope.imported(name), ...parts);
  const isRoot = shape.inheritance !== null && shape.base === null;
  const decorators = [
    shape.base === null
      ? decorate('Entity', literal(shape.table))
      : decorate('ChildEntity', literal(shape.name)),
    ...(isRoot
      ? [decorate('TableInheritance', literal({ column: { type: 'varchar', name: 'dtype' } }))]
      : []),
    ...shape.fields
      .filter(({ deferred }) => deferred)
      .map(({ name }) => decorate('Unique', literal([name]), literal(DEFERRED))),
    ...shape.unique.map(({ properties, deferred }) =>
      decorate('Unique', literal(properties), deferred ? literal(DEFERRED) : undefined),
    ),
  ];
  const members = [
    ...(shape.base === null ? rootColumns(shape, decorate, dialect) : []),
    ...shape.fields.map((field) => fieldMember(field, decorate)),
    ...shape.relations.map((property) => relationMember(property, classes, decorate)),
    ...listenerMembers(shape, classes, scope),
  ];
  return { shape, decorators, members };
}

function fieldMember(
  { name, column, required, unique, deferred, insertable, updatable }: FieldLayout,
  decorate: Decorate,
): ClassMember {
  const options = {
    type: 'varchar',
    name: column === name ? undefined : column,
    nullable: !required || undefined,
    unique: (unique && !deferred) || undefined,
    insert: insertable,
    update: updatable,
  };
  return {
    name,
    type: required ? 'string' : 'string | null',
    decorators: [decorate('Column', literal(options))],
  };
}

function rootColumns(
  { key, keyColumns, version }: Shape,
  decorate: Decorate,
  dialect: Dialect,
): ClassMember[] {
  // A relation cannot be primary. A derived key is primary columns on which its relations join.
  const primary = (type: string): string => {
    if (key === 'generated') return decorate('PrimaryGeneratedColumn');
    if (key === 'uuid') return decorate('PrimaryGeneratedColumn', "'uuid'");
    return decorate('PrimaryColumn', literal(type === 'uuid' && dialect !== 'postgres' ? 'varchar' : type));
  };
  return [
    ...keyColumns.map(({ name, type }) => ({
      name,
      type: type === 'uuid' ? 'string' : 'number',
      decorators: [primary(type)],
    })),
    // Not nullable: `save()` sets undefined nullable columns to null on the object, and a reference would lose its label.
    { name: 'label', type: 'string', decorators: [decorate('Column', "'varchar'")] },
    ...(version
      ? [
          {
            name: 'version',
            type: 'number',
            decorators: [decorate('VersionColumn', literal({ type: 'integer' }))],
          },
        ]
      : []),
  ];
}

function relationMember(end: Property, classes: Classes, decorate: Decorate): ClassMember {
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
    const columns = pointing(columnsOf(property), opposite.entity);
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
