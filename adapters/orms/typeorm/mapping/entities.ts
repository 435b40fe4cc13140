/** An entity as a decorated class, without options that are defaults. An `EntitySchema` would have no listeners. */

import { words } from '../../../../base/text.js';
import type { Classes, EmbeddedClass, PrintedMapping } from '../../../repro/node/classes.js';
import type { Scope } from '../../../repro/node/scope.js';
import { Code, call, literal } from '../../../repro/node/source.js';
import type { Shape } from '../../../worker/node/shapes.js';
import type { Dialect } from '../../../worker/protocol.js';
import {
  type ClassMember,
  type ClassSource,
  type Decorate,
  javaScriptOf,
  typeScriptOf,
} from './class-source.js';
import { Columns, transformerSource } from './columns.js';
import { listenerMembers } from './listeners.js';
import { DEFERRED, relationMember } from './relations.js';
import { subscriberClasses } from './subscribers.js';

/** What a test declares, or imports from TypeORM. */
export const NAMES =
  words(`added after before dataSource describe entity held hold it manager runner siblings wrapperTransformer
  BeforeInsert BeforeRemove BeforeUpdate ChildEntity Column CreateDateColumn DataSource DeleteDateColumn Entity
  EventSubscriber JoinColumn JoinTable ManyToMany ManyToOne OneToMany OneToOne PrimaryColumn PrimaryGeneratedColumn
  QueryFailedError RelationId RemoveEvent SimpleConsoleLogger TableInheritance Unique UpdateDateColumn UpdateEvent
  VersionColumn`);

interface Printer {
  classes: Classes;
  scope: Scope;
  columns: Columns;
  decorate: Decorate;
}

export function mappingSource(classes: Classes, scope: Scope, dialect: Dialect): PrintedMapping {
  const decorate: Decorate = (name, ...parts) => call(scope.imported(name), ...parts);
  const printer = { classes, scope, decorate, columns: new Columns(classes, decorate, dialect) };
  const converted = classes.valueClassSource(scope);
  const subscribers = subscriberClasses(classes, scope);
  const declared = [
    ...classes.embeddedClasses.map((embedded) => embeddedClass(embedded, printer)),
    ...classes.all.map((shape) => entityClass(shape, printer)),
    ...subscribers,
  ];
  return {
    sections: [
      ...converted.flatMap((source) => [source, transformerSource(classes, scope.isTyped)]),
      ...declared.map(scope.isTyped ? typeScriptOf : javaScriptOf),
    ],
    options: {
      entities: classes.all.map(({ name }) => new Code(classes.identifier(name))),
      ...(subscribers.length > 0 && {
        subscribers: subscribers.map(({ identifier }) => new Code(identifier)),
      }),
      ...(classes.layout.settings?.includes('separate-loads') && { relationLoadStrategy: 'query' }),
    },
  };
}

function entityClass(shape: Shape, printer: Printer): ClassSource {
  const { classes, scope, columns, decorate } = printer;
  const isRoot = shape.inheritance !== null && shape.base === null;
  const unique = (properties: string[], isDeferred: boolean): string => {
    const paths = properties.map((property) => classes.placeOf(shape.name, property).join('.'));
    return decorate('Unique', literal(paths), isDeferred ? literal(DEFERRED) : undefined);
  };
  const decorators = [
    shape.base === null
      ? decorate('Entity', literal(shape.table))
      : decorate('ChildEntity', literal(shape.name)),
    ...(isRoot
      ? [decorate('TableInheritance', literal({ column: { type: 'varchar', name: 'dtype' } }))]
      : []),
    ...shape.fields.filter(({ deferred }) => deferred).map(({ name }) => unique([name], true)),
    ...shape.unique.map(({ properties, deferred }) => unique(properties, deferred)),
  ];
  const own = {
    entity: shape.name,
    fields: shape.fields.filter(({ path }) => !path),
    relations: shape.relations.filter(({ path }) => !path),
    nested: classes.embeddedClasses.filter(({ entity, path }) => entity === shape.name && path.length === 1),
  };
  return {
    identifier: classes.identifier(shape.name),
    heading: classes.heading(shape),
    // A root's rows are marked with the name of its class, and no option says otherwise.
    name: isRoot ? shape.name : undefined,
    decorators,
    members: [
      ...(shape.base === null ? columns.ofRoot(shape) : []),
      ...membersOf(own, printer),
      ...listenerMembers(shape, classes, scope),
    ],
  };
}

function embeddedClass(embedded: EmbeddedClass, printer: Printer): ClassSource {
  const { identifier } = embedded;
  return {
    identifier,
    heading: `class ${identifier}`,
    decorators: [],
    members: membersOf(embedded, printer),
  };
}

function membersOf(
  { entity, fields, relations, nested }: Pick<EmbeddedClass, 'entity' | 'fields' | 'relations' | 'nested'>,
  { classes, columns, decorate }: Printer,
): ClassMember[] {
  return [
    ...fields.map((field) => columns.field(entity, field)),
    // With a prefix, TypeORM would put the names of the columns in camel case.
    ...nested.map(({ name, identifier }) => ({
      name,
      type: identifier,
      decorators: [decorate('Column', `() => ${identifier}`, literal({ prefix: false }))],
    })),
    ...relations.flatMap((end) => [relationMember(end, classes, decorate), ...columns.keyField(end)]),
  ];
}
