/** A mapping as classes with their `EntitySchema`s: TypeScript for a test, and plain JavaScript for the worker. */

import { words } from '../../../../base/text.js';
import type { Classes, PrintedMapping } from '../../../repro/node/classes.js';
import type { Scope } from '../../../repro/node/scope.js';
import { block, Code, literal } from '../../../repro/node/source.js';
import type { Shape } from '../../../worker/node/shapes.js';
import type { Options } from '../api.js';
import { schemaOptions } from './schemas.js';
import { subscriberSource } from './subscriber.js';

/** What a test declares, or imports from MikroORM. */
export const NAMES =
  words(`addChildren added afterAll beforeAll complete em entity holder onTestFinished orm outer
  rollBack subscriber test uow Cascade Collection DeferMode DriverException EntityManager EntitySchema EventSubscriber
  FlushMode MikroORM NodeSqliteDialect PrimaryKeyProp UnitOfWork wrap`);

interface Member {
  name: string;
  type: string;
  initial?: string;
}

export function mappingSource(classes: Classes, scope: Scope): PrintedMapping {
  const entities = classes.all.map((shape) => {
    const options = schemaOptions(shape, classes, scope);
    const members = Object.entries(options.properties).map((entry) => memberOf(entry, shape, classes, scope));
    const schema = scope.claim(`${shape.name}Schema`);
    const types = [shape.name, shape.base ?? ''].map((name) => name && classes.identifier(name));
    const generics = scope.isTyped && shape.base !== null ? `<${types.join(', ')}>` : '';
    const definition = `const ${schema} = new ${scope.imported('EntitySchema')}${generics}(${literal(options)});`;
    const body = scope.isTyped
      ? [...keyHint(shape, scope), ...members.map(typed)]
      : initialiser(shape, members);
    return { schema: new Code(schema), source: `${block(classes.heading(shape), body)}\n\n${definition}` };
  });
  const subscriber = subscriberSource(classes, scope);
  return {
    sections: [...entities.map(({ source }) => source), ...subscriber],
    options: {
      entities: entities.map(({ schema }) => schema),
      ...(subscriber.length > 0 && { subscribers: [new Code('subscriber')] }),
    },
  };
}

function memberOf([name, options]: [string, Options], shape: Shape, classes: Classes, scope: Scope): Member {
  const end = shape.relations.find(({ property }) => property === name);
  const type = end ? classes.identifier(end.target) : options.type === 'integer' ? 'number' : 'string';
  if (end?.many)
    return { name, type: `Collection<${type}>`, initial: `new ${scope.imported('Collection')}(this)` };
  const isOptional = options.nullable && (end || classes.hasField(shape.name, name));
  return isOptional ? { name, type: `${type} | null`, initial: 'null' } : { name, type };
}

function typed({ name, type, initial }: Member): string {
  return initial ? `${name}: ${type} = ${initial};` : `${name}!: ${type};`;
}

/** What the compiler makes of them. A class field would hide the setter that MikroORM puts on the prototype. */
function initialiser({ base }: Shape, members: Member[]): string[] {
  const assignments = members.flatMap(({ name, initial }) => (initial ? `this.${name} = ${initial};` : []));
  return [block('constructor()', [...(base === null ? [] : ['super();']), ...assignments])];
}

/** The types of `findOne` and `getReference` assume a single `id` unless they are told. */
function keyHint({ base, key, keyColumns, derivedFrom }: Shape, scope: Scope): string[] {
  if (base !== null || (key !== 'composite' && key !== 'derived')) return [];
  const names = key === 'derived' ? derivedFrom : keyColumns.map(({ name }) => name);
  return [`declare [${scope.imported('PrimaryKeyProp')}]?: ${literal(names.length > 1 ? names : names[0])};`];
}
