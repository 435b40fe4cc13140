/** An entity as a class with the decorators that ../entities.ts applies, without options that are defaults. */
import { type Classes, inexpressible } from '../../../repro/node/classes.js';
import type { Scope } from '../../../repro/node/scope.js';
import { block, call, literal, optionsIfAny } from '../../../repro/node/source.js';
import { columnsOf, type RelationProperty, type Shape } from '../../../worker/node/shapes.js';
import type { Dialect } from '../../../worker/protocol.js';
import type { Options } from '../api.js';
import { listenerSources } from './listeners.js';

type Decorate = (name: string, ...parts: (string | undefined)[]) => string;

const DEFERRED = { deferrable: 'INITIALLY DEFERRED' };

const ON_DELETE = { 'no-action': undefined, cascade: 'CASCADE', 'set-null': 'SET NULL' };

export function entitySource(shape: Shape, classes: Classes, scope: Scope, dialect: Dialect): string {
  assertExpressible(shape);
  const decorate: Decorate = (name, ...parts) => call(`@${scope.imported(name)}`, ...parts);
  const members = [
    ...(shape.base === null ? rootColumns(shape, decorate, dialect) : []),
    ...shape.fields.map(({ name, column, required, unique, deferred }) => {
      const options = {
        type: 'varchar',
        name: column === name ? undefined : column,
        nullable: !required || undefined,
        unique: (unique && !deferred) || undefined,
      };
      return `${decorate('Column', literal(options))}\n${name}!: string${required ? '' : ' | null'};`;
    }),
    ...shape.relations.map((property) => relationSource(property, classes, decorate)),
    ...listenerSources(shape, classes, scope),
  ];
  const type = classes.identifier(shape.name);
  const isRoot = shape.inheritance !== null && shape.base === null;
  return [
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
    block(classes.heading(shape), members.length > 0 ? [members.join('\n\n')] : []),
    // A root's rows are marked with the name of its class, and no option says otherwise.
    ...(isRoot && type !== shape.name
      ? [`Object.defineProperty(${type}, 'name', { value: ${literal(shape.name)} });`]
      : []),
  ].join('\n');
}

function assertExpressible({ key, inheritance, readOnly, collections, relations }: Shape): void {
  if (key === 'sequence') inexpressible('TypeORM', 'a key from a sequence');
  if (inheritance === 'joined') inexpressible('TypeORM', 'joined inheritance');
  if (readOnly) inexpressible('TypeORM', 'a read-only entity');
  if (collections.length > 0) inexpressible('TypeORM', 'a collection of values');
  if (relations.some(({ relation }) => relation.kind === 'one-to-many'))
    inexpressible('TypeORM', 'a one-way one-to-many');
}

function rootColumns({ key, keyColumns, version }: Shape, decorate: Decorate, dialect: Dialect): string[] {
  const keys = keyColumns.map(({ name, type }) => {
    const member = `${name}!: ${type === 'uuid' ? 'string' : 'number'};`;
    if (key === 'generated') return `${decorate('PrimaryGeneratedColumn')}\n${member}`;
    if (key === 'uuid') return `${decorate('PrimaryGeneratedColumn', "'uuid'")}\n${member}`;
    const column = type === 'uuid' && dialect !== 'postgres' ? 'varchar' : type;
    return `${decorate('PrimaryColumn', literal(column))}\n${member}`;
  });
  return [
    ...keys,
    `${decorate('Column', "'varchar'")}\nlabel!: string;`,
    ...(version ? [`${decorate('VersionColumn', literal({ type: 'integer' }))}\nversion!: number;`] : []),
  ];
}

function relationSource(property: RelationProperty, classes: Classes, decorate: Decorate): string {
  const { name, relation, owning, many, end, opposite } = property;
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
    ...(columnsOf(property).length > 0 && foreignKeyOptions(property)),
  };
  const inverse = opposite.property === null ? undefined : `(other) => other.${opposite.property}`;
  const optional = owning && relation.required ? '' : ' | null';
  return [
    decorate(decorator, `() => ${target}`, inverse, optionsIfAny(options)),
    ...(owning ? [joinSource(property, classes, decorate)] : []),
    `${name}!: ${target}${many ? '[]' : optional};`,
  ].join('\n');
}

function foreignKeyOptions({ relation, opposite }: RelationProperty): Options {
  return {
    ...(relation.required && { nullable: false }),
    onDelete: ON_DELETE[relation.onDelete],
    ...(relation.deferred && DEFERRED),
    ...(relation.readOnly && { persistence: false }),
    ...(opposite.orphanRemoval && { orphanedRowAction: 'delete' }),
  };
}

function joinSource(property: RelationProperty, classes: Classes, decorate: Decorate): string {
  const { relation, end, opposite } = property;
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
      ...side('joinColumn', pointing(ownerColumns, end.entity)),
      ...side('inverseJoinColumn', pointing(inverseColumns, opposite.entity)),
    }),
  );
}
