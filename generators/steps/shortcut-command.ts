import { isProperty } from '../../scenario/ends.js';
import type { Program } from './program.js';

/** Edits one side of one relation with the fewest loads, and leaves the rest to the ORM. */
export function shortcut(program: Program): void {
  const { choices, model, traits } = program;
  const ends = model.owners.flatMap((owner) => [owner, owner.opposite]).filter(isProperty);
  const end = choices.pick(ends);
  if (!end) return;
  const holders = program.objects(end.entity);
  const linked = holders.filter((item) => program.members(item, end).length > 0);
  const holder = choices.pick(linked.length > 0 && choices.chance(80) ? linked : holders);
  if (!holder) return;
  const members = program.members(holder, end);
  const strangers = program.strangers(holder, end);
  const free = program.free(strangers, end);
  const intent = choices.pick(['link', 'link', 'link', 'unlink', 'unlink', 'restate'] as const);
  const member = choices.pick(intent !== 'link' ? members : free.length > 0 ? free : strangers);
  if (!member) return;

  const target = { object: holder.name, property: end.property };
  if (!end.many) {
    program.hold(holder);
    if (intent !== 'unlink') program.hold(member);
    program.emit({ op: 'set', ...target, value: intent === 'unlink' ? null : member.name });
    return;
  }
  if (!traits['unloaded-edit'] || (intent === 'unlink' && choices.chance(70))) program.load(holder, end);
  else if (holder.held === 'no') program.emit({ op: 'load', object: holder.name });
  program.hold(member);
  program.emit({ op: intent === 'unlink' ? 'drop' : 'add', ...target, member: member.name });
}
