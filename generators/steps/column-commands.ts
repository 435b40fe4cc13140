/** Commands that set a link by its key, use a key again, or delete softly. */
import type { Values } from '../../scenario/format.js';
import { isChosen } from '../../scenario/storage/keys.js';
import { ownFields } from '../../scenario/supplied.js';
import { pickEnd } from './link-commands.js';
import { connection, perform } from './linking.js';
import type { Program } from './program.js';
import { destroy } from './remove-commands.js';
import { settle } from './state-commands.js';

export function rekey(program: Program): void {
  const { choices, context } = program;
  const [item, end] =
    pickEnd(program, (_, { holdsKey, relation }) => holdsKey && relation.keyField?.access === 'writable') ??
    [];
  if (!item || !end?.property) return;
  const targets = program
    .objects(end.target)
    .filter(({ name }) => context.transaction.committed.nodes.has(name));
  const value = (end.relation.required || choices.chance(80)) && choices.pick(targets)?.name;
  program.read(item);
  program.emit({ op: 'set', object: item.name, property: end.property, value: value || null, byKey: true });
  if (choices.chance(25)) return;
  // The relation is out of date from here on.
  program.emit({ op: 'flush' });
  program.emit({ op: 'reopen' });
}

/** An object goes, and a new one takes its key: in the same flush, the same context or the next. */
export function reuse(program: Program): void {
  const { choices } = program;
  const old = choices.pick(
    program.objects().filter((item) => isChosen(item.entity) && program.context.isStored(item)),
  );
  if (!old) return;
  const { entity } = old;
  destroy(program, old);
  if (choices.chance(80))
    program.emit({ op: 'flush', ...(program.traits['open-flush'] && { commit: false }) });
  const values: Values = {};
  for (const { name, required, type, array } of ownFields(entity))
    if (!type && !array && (required || choices.chance(40))) values[name] = program.newText();
  const object = program.newName(entity.name);
  program.emit({ op: 'new', object, entity: entity.name, reuses: old.name, values });
  const item = program.context.item(object);
  for (const end of entity.ends.filter(
    ({ holdsKey, relation }) => (holdsKey && relation.required) || choices.chance(35),
  )) {
    const target = choices.pick(
      program.free(program.objects(end.target), end).filter((other) => other !== item),
    );
    if (target) perform(program, connection(program, item, end, target));
  }
  program.emit({ op: 'persist', object });
}

export function trash(program: Program): void {
  const { choices, traits } = program;
  const marked = program
    .objects()
    .filter(
      (item) => item.entity.fields.some(({ stamp }) => stamp === 'deleted') && program.context.isStored(item),
    );
  const lone = marked.filter((item) =>
    item.entity.ends.every((end) => program.members(item, end).length === 0),
  );
  const item = choices.pick(traits.restore || lone.length === 0 ? marked : lone);
  if (!item) return;
  settle(program);
  const paths = choices.some([...item.entity.properties.keys()], 50);
  program.emit({ op: 'load', object: item.name, ...(paths.length > 0 && { with: paths }) });
  const neighbours = item.entity.ends
    .flatMap((end) => program.members(item, end))
    .filter((other) => marked.includes(other) && other.held === 'loaded');
  for (const { name } of new Set([item, ...choices.some(neighbours, 50)]))
    program.emit({ op: 'soft-remove', object: name });
  program.emit({ op: 'flush' });
  if (traits.query) program.emit({ op: 'query', entity: item.entity.name });
  if (program.uses('restore', 75)) program.emit({ op: 'restore', object: item.name });
}
