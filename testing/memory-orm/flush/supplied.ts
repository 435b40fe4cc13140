/** The values that the program does not give: defaults, generated columns, stamps, hooks and SQL expressions. */
import { HOOK_VALUES } from '../../../scenario/supplied.js';
import type { Context } from '../context.js';
import type { Entity } from '../entity.js';
import type { Field } from '../model.js';
import { rowOf } from '../operations/reads.js';
import { valueIn } from '../types/columns.js';
import type { Native } from '../types/native.js';

export type Occasion = keyof typeof HOOK_VALUES;

/** The clock stands still, so that a case always plays the same. */
export function now(): Date {
  return new Date('2025-06-07T08:09:10.000Z');
}

/** The fields that stamps and hooks set on this occasion, with their values. */
export function suppliedOn(occasion: Occasion, fields: Field[]): [Field, Native][] {
  return fields.flatMap((field): [Field, Native][] => {
    const { stamp, hook } = field;
    if (hook === occasion) return [[field, HOOK_VALUES[hook]]];
    const isDue =
      occasion === 'insert'
        ? stamp === 'created' || stamp === 'updated'
        : occasion === 'update' && stamp === 'updated';
    return isDue ? [[field, now()]] : [];
  });
}

export function beforeInsert({ fault }: Context, entity: Entity): void {
  supply(entity, 'insert');
  if (fault === 'default-overwritten-by-null') return;
  for (const field of entity.type.fields)
    if (field.default !== undefined && (!entity.fields.has(field) || field.insertable === false))
      entity.fields.set(field, field.default);
}

export function beforeUpdate({ fault }: Context, entity: Entity): void {
  if (fault === 'creation-stamp-redone')
    for (const field of entity.type.fields) if (field.stamp === 'created') entity.assign(field, now());
  supply(entity, 'flush');
  supply(entity, 'update');
}

/** It reads the column as the statement would find it. The expression stays until the flush ends, as a sign of change. */
export function evaluateExpressions({ engine }: Context, entity: Entity): void {
  for (const [field, { appends, text }] of entity.expressions) {
    const row = appends && entity.stored ? rowOf(engine.rows, entity.type, entity.key) : undefined;
    entity.fields.set(field, `${row?.[field.column] ?? ''}${text}`);
  }
}

export function readBack({ engine, fault }: Context, entity: Entity): void {
  if (fault !== 'expression-applied-again') entity.expressions.clear();
  const generated = entity.type.fields.filter(({ generatedFrom }) => generatedFrom);
  if (generated.length === 0 || !entity.initialised || fault === 'generated-column-not-read-back') return;
  const row = rowOf(engine.rows, entity.type, entity.key);
  for (const field of generated)
    if (row && !entity.unread.has(field)) entity.fields.set(field, valueIn(row, field, fault));
}

function supply(entity: Entity, occasion: Occasion): void {
  for (const [field, value] of suppliedOn(occasion, entity.type.fields)) entity.assign(field, value);
}
