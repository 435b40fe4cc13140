/** The options and hooks that give a field a value which the program did not. */

import type { FieldLayout } from '../../../../scenario/layout.js';
import { HOOK_VALUES } from '../../../../scenario/supplied.js';
import type { Classes } from '../../../repro/node/classes.js';
import type { Scope } from '../../../repro/node/scope.js';
import { block, Code, literal } from '../../../repro/node/source.js';
import type { Shape } from '../../../worker/node/shapes.js';
import type { Dialect } from '../../../worker/protocol.js';
import type { Options } from '../api.js';
import { generatedColumn } from '../sql.js';

const NOW = new Code('() => new Date()');

const EVENTS = { insert: 'beforeCreate', update: 'beforeUpdate', upsert: 'beforeUpsert' };

export function suppliedOptions(field: FieldLayout, classes: Classes, dialect: Dialect): Options {
  const { stamp, generatedFrom } = field;
  const source = classes.all
    .find(({ fields }) => fields.includes(field))
    ?.fields.find(({ name }) => name === generatedFrom);
  return {
    default: field.default,
    generated: source && generatedColumn(source, dialect),
    onCreate: stamp && NOW,
    onUpdate: stamp === 'updated' ? NOW : undefined,
  };
}

export function hooksOf(shape: Shape, classes: Classes, scope: Scope): Options | undefined {
  const type = (): string =>
    scope.isTyped ? `: ${scope.imported('type EventArgs').slice(5)}<${classes.identifier(shape.name)}>` : '';
  const hooks = Object.entries(EVENTS).flatMap(([kind, event]) => {
    const statements = hookStatements(shape, kind as keyof typeof EVENTS);
    return statements.length > 0 ? [[event, [new Code(block(`({ entity }${type()}) =>`, statements))]]] : [];
  });
  return hooks.length > 0 ? Object.fromEntries(hooks) : undefined;
}

/** What one kind of hook does to `entity`. */
export function hookStatements({ fields }: Shape, kind: NonNullable<FieldLayout['hook']>): string[] {
  return fields.flatMap(({ name, hook }) =>
    hook === kind ? `entity.${name} = ${literal(HOOK_VALUES[kind])};` : [],
  );
}
