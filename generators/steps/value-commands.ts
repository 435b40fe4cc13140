/** Commands that look at values, and that edit something inside one. */

import { partsOf } from '../../scenario/embedded.js';
import type { Values } from '../../scenario/format.js';
import type { EntityLayout } from '../../scenario/layout.js';
import { ownFields } from '../../scenario/supplied.js';
import { mutableKind } from '../../scenario/types/mutation.js';
import { scalarIn } from '../../scenario/values.js';
import { mutationOf } from '../typed-values.js';
import { valueFor } from './object-commands.js';
import type { Program } from './program.js';

export function hasInnerEdits({ fields, embedded }: EntityLayout): boolean {
  return !!embedded || fields.some(mutableKind);
}

/** Reads objects and changes nothing, so each must show what is stored, and the flush must leave it alone. */
export function look(program: Program): void {
  const stored = program.objects().filter((item) => program.context.isStored(item));
  for (const item of program.choices.shuffled(stored).slice(0, program.rows([1, 2]))) {
    program.read(item);
    program.emit({ op: 'inspect', object: item.name });
  }
}

export function mutate(program: Program): void {
  const { choices, traits } = program;
  const places = program.objects().flatMap((item) =>
    ownFields(item.entity).flatMap((field) => {
      const kind = mutableKind(field);
      const isOffered = kind && traits[`in-place-${kind}`] && (!field.path || traits['in-place-embedded']);
      return isOffered && item.fields[field.name] !== null ? { item, field } : [];
    }),
  );
  for (const { item, field } of choices.shuffled(places).slice(0, program.rows([1, 1, 2]))) {
    program.read(item);
    for (let count = choices.pick([1, 1, 2]) ?? 1; count > 0; count--) {
      const mutation = mutationOf(program, field, scalarIn(item.fields[field.name]) ?? '');
      if (mutation) program.emit({ op: 'mutate', object: item.name, property: field.name, ...mutation });
    }
  }
}

/** Gives an object a new embedded value, which may be empty or equal to the old one, or takes it away. */
export function embed(program: Program): void {
  const { choices } = program;
  const holders = program.objects().filter(({ entity }) => entity.embedded.length > 0);
  for (const item of choices.shuffled(holders).slice(0, program.rows([1, 1, 2]))) {
    const { name: object, entity } = item;
    const property = choices.pick(entity.embedded)?.path.join('.') ?? '';
    program.read(item);
    const values: Values = {};
    for (const part of choices.some(partsOf(entity, property), 70)) {
      const end = entity.properties.get(part);
      const target = end && choices.pick(program.free(program.objects(end.target), end));
      if (target) program.hold(target);
      const kept = choices.chance(30) ? scalarIn(item.fields[part]) : null;
      values[part] = end ? (target?.name ?? null) : (kept ?? valueFor(program, entity, part));
    }
    program.emit({
      op: 'embed',
      object,
      property,
      values: program.uses('null-embedded', 35) ? null : values,
    });
  }
}
