/** A mapping as classes with their `EntitySchema`s: TypeScript for a test, and plain JavaScript for the worker. */

import { words } from '../../../../base/text.js';
import type { Classes, EmbeddedClass, PrintedMapping } from '../../../repro/node/classes.js';
import type { Scope } from '../../../repro/node/scope.js';
import { block, Code, literal } from '../../../repro/node/source.js';
import { type Shape, startsUnset } from '../../../worker/node/shapes.js';
import type { Dialect } from '../../../worker/protocol.js';
import { CONVERTER, converterSource, TYPE_CLASSES, valueSource } from './fields.js';
import { embeddableOptions, type Printing, type Schema, schemaOptions } from './schemas.js';
import { subscriberSource } from './subscriber.js';

/** What a test declares, or imports from MikroORM. */
export const NAMES =
  words(`abort addChildren added afterAll beforeAll complete em entity holder onTestFinished orm outer raw rel
  rollBack subscriber test unlessAborted uow LockMode Cascade Collection DeferMode DriverException EntityManager EntitySchema EventArgs EventSubscriber
  FlushMode MikroORM NodeSqliteDialect PrimaryKeyProp Type UnitOfWork wrap ${CONVERTER} ${TYPE_CLASSES.join(' ')}`);

interface Member {
  name: string;
  type: string;
  initial?: string;
  /** It is a getter and a setter, over a field whose name starts with an underscore. */
  hasAccessors?: boolean;
  /** The data of an insert need not have it. */
  isOptional?: boolean;
}

interface Declaration {
  schema: Code;
  source: string;
}

export function mappingSource(classes: Classes, scope: Scope, dialect: Dialect): PrintedMapping {
  const printing = { classes, scope, dialect };
  const declarations = [
    ...classes.embeddedClasses.map((embedded) => embeddable(embedded, printing)),
    ...classes.all.map((shape) => entity(shape, printing)),
  ];
  const subscriber = subscriberSource(classes, scope);
  const hasTimes = classes.all.some(({ fields }) =>
    fields.some(({ type }) => type === 'timestamp' || type === 'instant'),
  );
  return {
    sections: [
      ...converterSource(classes, scope),
      ...declarations.map(({ source }) => source),
      ...subscriber,
    ],
    options: {
      entities: declarations.map(({ schema }) => schema),
      ...(subscriber.length > 0 && { subscribers: [new Code('subscriber')] }),
      // It is the default from version 7 on, and decides what a column holds.
      ...(hasTimes && { forceUtcTimezone: true }),
    },
  };
}

function entity(shape: Shape, printing: Printing): Declaration {
  const { classes, scope } = printing;
  const options = schemaOptions(shape, printing);
  const members = membersOf(options, shape.name, [], printing);
  const types = [shape.name, shape.base ?? ''].map((name) => name && classes.identifier(name));
  const generics = scope.isTyped && shape.base !== null ? `<${types.join(', ')}>` : '';
  const body = scope.isTyped
    ? [...keyHint(shape, scope), ...members.map(typed)]
    : initialiser(members, shape.base !== null);
  const methods = members.flatMap((member) => accessors(member, scope));
  return declared(
    block(classes.heading(shape), [...body, ...methods]),
    shape.name,
    `${generics}(${literal(options)})`,
    scope,
  );
}

function embeddable(embedded: EmbeddedClass, printing: Printing): Declaration {
  const { scope } = printing;
  const options = embeddableOptions(embedded, printing);
  const members = membersOf(options, embedded.entity, embedded.path, printing);
  const type = block(
    `class ${embedded.identifier}`,
    scope.isTyped ? members.map(typed) : initialiser(members),
  );
  return declared(type, embedded.identifier, `(${literal(options)})`, scope);
}

function declared(type: string, name: string, call: string, scope: Scope): Declaration {
  const schema = scope.claim(`${name}Schema`);
  const definition = `const ${schema} = new ${scope.imported('EntitySchema')}${call};`;
  return { schema: new Code(schema), source: `${type}\n\n${definition}` };
}

function membersOf(
  { properties }: Schema,
  owner: string,
  path: string[],
  { classes, scope }: Printing,
): Member[] {
  return Object.entries(properties).map(([name, options]) => {
    const optional = (type: string): Member =>
      options.nullable ? { name, type: `${type} | null`, initial: 'null' } : { name, type };
    if (options.kind === 'embedded') {
      const { identifier, parts } = classes.embeddedAt(owner, [...path, name]);
      // A null embeddable is stored as a null in each column, which would leave no part unset.
      const isMade = parts.some((part) => startsUnset(classes.property(owner, part)?.field));
      return { ...optional(identifier), ...(isMade && { initial: `new ${identifier}()` }) };
    }
    const { association: end, field } = classes.property(owner, name) ?? {};
    if (field) {
      const member = { ...optional(valueSource(classes).typeOf(field)), hasAccessors: !!options.accessor };
      return startsUnset(field) ? { ...member, initial: undefined } : member;
    }
    if (!end) {
      const plain = options.type === 'integer' ? 'number' : 'string';
      const type = options.type instanceof Code ? classes.valueClass : plain;
      const isKeyField = classes.associations.some(({ relation }) => relation.keyField?.name === name);
      return { name, type: isKeyField ? `${type} | null` : type, isOptional: !!options.version };
    }
    const target = classes.identifier(end.target);
    if (!end.many) return optional(target);
    return { name, type: `Collection<${target}>`, initial: `new ${scope.imported('Collection')}(this)` };
  });
}

function typed({ name, type, initial, hasAccessors, isOptional }: Member): string {
  const field = hasAccessors ? `private _${name}` : name;
  return initial ? `${field}: ${type} = ${initial};` : `${field}${isOptional ? '?' : '!'}: ${type};`;
}

function accessors({ name, type, hasAccessors }: Member, { isTyped }: Scope): string[] {
  if (!hasAccessors) return [];
  return [
    `get ${name}() { return this._${name}; }`,
    `set ${name}(value${isTyped ? `: ${type}` : ''}) { this._${name} = value; }`,
  ];
}

/** What the compiler makes of them. A class field would hide the setter that MikroORM puts on the prototype. */
function initialiser(members: Member[], hasBase = false): string[] {
  const assignments = members.flatMap(({ name, initial }) => (initial ? `this.${name} = ${initial};` : []));
  return [block('constructor()', [...(hasBase ? ['super();'] : []), ...assignments])];
}

/** The types of `findOne` and `getReference` assume a single `id` unless they are told. */
function keyHint({ base, key, keyColumns, derivedFrom }: Shape, scope: Scope): string[] {
  if (base !== null || (key !== 'composite' && key !== 'derived')) return [];
  const names = key === 'derived' ? derivedFrom : keyColumns.map(({ name }) => name);
  return [`declare [${scope.imported('PrimaryKeyProp')}]?: ${literal(names.length > 1 ? names : names[0])};`];
}
