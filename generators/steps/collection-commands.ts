/** Commands on collections of values and on ordered lists. */

import { memberOf, membersIn, textOf } from '../../scenario/values.js';
import { someValues, WORDS, word } from '../values.js';
import type { Program } from './program.js';

export function editValues(program: Program): void {
  const { choices } = program;
  const item = choices.pick(program.objects().filter(({ entity }) => entity.collections.length > 0));
  const collection = item && choices.pick(item.entity.collections);
  if (!item || !collection) return;
  program.hold(item);
  const { name, kind, unique } = collection;
  const target = { object: item.name, property: name };
  for (let count = choices.pick([1, 1, 2, 3]) ?? 1; count > 0; count--) {
    const values = membersIn(item.fields[name]).map(textOf);
    const member = choices.pick(values);
    const op = member
      ? choices.pick(['add', 'add', 'drop', 'drop', 'edit', 'edit', 'clear', 'replace', 'assign'] as const)
      : 'add';
    const fresh = word(choices, kind);
    if (op === 'add') program.emit({ op, ...target, member: fresh });
    else if (op === 'drop' && member) program.emit({ op, ...target, member });
    else if (op === 'clear') program.emit({ op, ...target });
    else if (op === 'edit' && member) {
      const to = kind === 'map' ? `${memberOf(member).key}=${choices.pick(WORDS)}` : fresh;
      if (kind !== 'set' || !values.includes(to)) program.emit({ op, ...target, member, to });
    } else if (op === 'replace' || op === 'assign') {
      const members = choices.chance(50) ? choices.shuffled(values) : someValues(choices, kind, unique);
      program.emit({ op, ...target, members });
    }
  }
}

export function reorder(program: Program): void {
  const { choices } = program;
  const lists = program
    .objects()
    .flatMap((item) =>
      [...item.slots.values()]
        .filter(({ end, members }) => end.collection === 'list' && members.length > 1)
        .map((slot) => ({ item, slot })),
    );
  const { item, slot } = choices.pick(lists) ?? {};
  if (!item || !slot) return;
  program.load(item, slot.end);
  program.emit({
    op: 'replace',
    object: item.name,
    property: slot.end.property,
    members: choices.shuffled(slot.members),
  });
}
