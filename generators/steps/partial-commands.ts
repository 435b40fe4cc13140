/** Commands that load an object in a special way and then edit it, or that patch it from plain data. */
import { SPECIAL_KEYS } from '../../features/families/partial-state.js';
import type { Item } from '../../oracle/model/context.js';
import type { StepOf, Values } from '../../scenario/format.js';
import { ownFields } from '../../scenario/supplied.js';
import { isTyped } from '../../scenario/types/canonical.js';
import { valueFor } from './object-commands.js';
import type { Program } from './program.js';

function setSome(program: Program, item: Item): void {
  const { choices } = program;
  const fields = ownFields(item.entity).filter(({ path }) => !path);
  for (const { name, required } of choices.shuffled(fields).slice(0, choices.pick([0, 1, 1, 2]))) {
    const value = !required && choices.chance(25) ? null : valueFor(program, item.entity, name);
    program.emit({ op: 'set', object: item.name, property: name, value });
  }
}

export function skim(program: Program): void {
  const { choices, traits } = program;
  const way = choices.pick(
    (['partial-load', 'read-only-load', 'refreshing-load'] as const).filter((name) => traits[name]),
  );
  const stored = program.objects().filter((item) => program.context.isStored(item));
  const fresh = stored.filter((item) => program.isUnseen(item));
  const item = choices.pick(
    way === 'read-only-load' || (way === 'partial-load' && choices.chance(70)) ? fresh : stored,
  );
  if (!way || !item) return;
  const load: StepOf<'load'> = { op: 'load', object: item.name };
  if (way === 'refreshing-load') {
    program.read(item);
    setSome(program, item);
  }
  const only = choices
    .some(
      item.entity.fields.filter(({ path }) => !path),
      40,
    )
    .map(({ name }) => name);
  program.emit({
    ...load,
    ...{
      'partial-load': { only },
      'read-only-load': { readOnly: true },
      'refreshing-load': { refresh: true },
    }[way],
  });
  if (traits.inspect && choices.chance(40)) program.emit({ op: 'inspect', object: item.name });
  setSome(program, item);
  if (way === 'partial-load' && choices.chance(30)) program.emit(load);
}

export function patch(program: Program): void {
  const { choices, traits } = program;
  const item = choices.pick(program.objects());
  if (!item) return;
  const { entity } = item;
  const values: Values = {};
  const fields = choices.some(ownFields(entity), 45);
  for (const { name, required } of fields)
    values[name] = !required && choices.chance(25) ? null : valueFor(program, entity, name);
  // The other side of a two-way relation would have to be kept in step.
  for (const end of choices.some([...entity.properties.values()], 40)) {
    if (!end.holdsKey || end.opposite.property || entity.derivedFrom.includes(end.property)) continue;
    const target = choices.pick(
      program.free(program.objects(end.target), end).filter((other) => other !== item),
    );
    if (target) program.hold(target);
    values[end.property] = target && (end.relation.required || choices.chance(75)) ? target.name : null;
  }
  if (Object.keys(values).length === 0) return;
  const preload = program.isUnseen(item) && program.uses('preload', 60);
  if (!preload) program.read(item);
  const asText = fields.some(isTyped) && program.uses('patch-as-text', 60);
  const strays = ['stray', ...(traits['special-patch-key'] ? SPECIAL_KEYS : [])];
  const unmapped = traits['unmapped-patch'] ? choices.some(strays, 45) : [];
  program.emit({
    op: 'patch',
    object: item.name,
    values,
    ...(asText && { asText }),
    ...(preload && { preload }),
    ...(unmapped.length > 0 && { unmapped }),
  });
}
