/** An entity as a class and its `EntitySchema`: the worker's own options, without those that change nothing. */
import type { Property } from '../../../../scenario/ends.js';
import { inexpressible } from '../../../navigation.js';
import type { Classes } from '../../../repro/node/classes.js';
import type { Scope } from '../../../repro/node/scope.js';
import { block, Code, literal } from '../../../repro/node/source.js';
import { columnsOf, type Shape } from '../../../worker/node/shapes.js';
import type { Options } from '../api.js';
import { schemaOptions } from '../schemas.js';

export function entitySource(
  shape: Shape,
  classes: Classes,
  scope: Scope,
): { schema: string; source: string } {
  if (shape.key === 'sequence') inexpressible('MikroORM', 'a key from a sequence');
  if (shape.collections.length > 0) inexpressible('MikroORM', 'a collection of values');
  if (shape.relations.some(({ relation }) => relation.kind === 'one-to-many'))
    inexpressible('MikroORM', 'a one-way one-to-many');
  const type = classes.identifier(shape.name);
  const { properties, uniques, readonly, ...table } = schemaOptions(shape, classes);
  const described = Object.entries(properties as Record<string, Options>).map(([name, options]) => {
    const relation = shape.relations.find((other) => other.property === name);
    return relation ? relationSource(relation, options, classes, scope) : scalarSource(name, options, shape);
  });
  const options = {
    ...table,
    class: new Code(type),
    readonly: readonly || undefined,
    properties: Object.fromEntries(described.map(({ name, options }) => [name, options])),
    uniques:
      (uniques as Options[]).length > 0
        ? (uniques as Options[]).map((unique) => withEnums(unique, scope))
        : undefined,
  };
  const schema = scope.claim(`${shape.name}Schema`);
  const base = shape.base === null ? '' : `<${type}, ${classes.identifier(shape.base)}>`;
  const declaration = block(classes.heading(shape), [
    ...keyHint(shape, scope),
    ...described.map(({ member }) => member),
  ]);
  const definition = `const ${schema} = new ${scope.imported('EntitySchema')}${base}(${literal(options)});`;
  return { schema, source: `${declaration}\n\n${definition}` };
}

/** The types of `findOne` and `getReference` assume a single `id` unless they are told. */
function keyHint({ base, key, keyColumns, derivedFrom }: Shape, scope: Scope): string[] {
  if (base !== null || (key !== 'composite' && key !== 'derived')) return [];
  const names = key === 'derived' ? derivedFrom : keyColumns.map(({ name }) => name);
  return [`declare [${scope.imported('PrimaryKeyProp')}]?: ${literal(names.length > 1 ? names : names[0])};`];
}

interface Described {
  name: string;
  /** Its line in the class. */
  member: string;
  options: Options;
}

function scalarSource(name: string, options: Options, { fields }: Shape): Described {
  const type = options.type === 'integer' ? 'number' : 'string';
  const isOptional = fields.some((field) => field.name === name && !field.required);
  return {
    name,
    member: isOptional ? `${name}: string | null = null;` : `${name}!: ${type};`,
    options: {
      ...options,
      fieldName: options.fieldName === name ? undefined : options.fieldName,
      nullable: options.nullable || undefined,
      unique: options.unique || undefined,
    },
  };
}

function relationSource(property: Property, options: Options, classes: Classes, scope: Scope): Described {
  const { property: name, many, opposite } = property;
  const target = classes.identifier(opposite.entity);
  let member = options.nullable ? `${name}: ${target} | null = null;` : `${name}!: ${target};`;
  if (many) member = `${name} = new ${scope.imported('Collection')}<${target}>(this);`;
  const cascades = (options.cascade as string[]).map(
    (cascade) => new Code(`${scope.imported('Cascade')}.${cascade.toUpperCase()}`),
  );
  return {
    name,
    member,
    options: {
      ...withEnums(options, scope),
      entity: new Code(`() => ${target}`),
      cascade: cascades,
      ...(options.kind === 'm:1' && { owner: undefined }),
      ...(options.nullable === false && { nullable: undefined }),
      ...(`${columnsOf(property)}` === `${name}_id` && { fieldNames: undefined }),
    },
  };
}

function withEnums(options: Options, scope: Scope): Options {
  if (!options.deferMode) return options;
  return { ...options, deferMode: new Code(`${scope.imported('DeferMode')}.INITIALLY_DEFERRED`) };
}
