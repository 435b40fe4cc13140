/** Commands that rearrange existing objects. */
import type { Item } from '../../oracle/model/context.js';
import type { End, Property } from '../../scenario/ends.js';
import { connection, disconnection, perform, prepare, type Touch, write } from './linking.js';
import type { Program } from './program.js';

/** A random object with one of its ends. */
export function pickEnd(program: Program, fits: (item: Item, end: End) => boolean): [Item, End] | undefined {
  const options = program
    .objects()
    .flatMap((item) =>
      item.entity.ends.filter((end) => fits(item, end)).map((end): [Item, End] => [item, end]),
    );
  return program.choices.pick(options);
}

function pickLink(program: Program): [Item, End, Item] | undefined {
  const [holder, end] = pickEnd(program, (item, end) => program.members(item, end).length > 0) ?? [];
  const member = holder && end && program.choices.pick(program.members(holder, end));
  return holder && end && member && [holder, end, member];
}

function pickCollection(program: Program): [Item, Property] | undefined {
  const [item, end] = pickEnd(program, (_, end) => end.many && end.property !== null) ?? [];
  const slot = end && item?.slots.get(end);
  return item && slot && [item, slot.end];
}

export function link(program: Program): void {
  const [, end] = pickEnd(program, () => true) ?? [];
  if (!end) return;
  for (const holder of program.choices.shuffled(program.objects(end.entity)).slice(0, program.rows([1])))
    linkAnother(program, holder, end);
}

/** A redundant edit changes nothing: it links a member again, or unlinks an object that is no member. */
function linkAnother(program: Program, holder: Item, end: End): void {
  const { choices } = program;
  const again = program.uses('redundant', 50) ? choices.pick(program.members(holder, end)) : undefined;
  const strangers = program.strangers(holder, end).filter((other) => other !== holder || choices.chance(10));
  const member = again ?? choices.pick(strangers);
  if (member) perform(program, connection(program, holder, end, member));
}

export function unlink(program: Program): void {
  const [holder, end, member] = pickLink(program) ?? [];
  if (!holder || !end || !member) return;
  const stranger =
    end.many && program.uses('redundant', 20) && program.choices.pick(program.strangers(holder, end));
  const touches = disconnection(program, holder, end, stranger || member);
  perform(program, stranger ? touches.filter((touch) => touch.end.many) : touches);
}

/** Breaks a link, or points it elsewhere, and then makes it again. */
export function undo(program: Program): void {
  const picked = pickLink(program);
  if (!picked) return;
  const [holder, end, member] = picked;
  const other = program.choices.pick(program.objects(end.target).filter((candidate) => candidate !== member));
  const detour = other && !end.many && program.choices.chance(35);
  perform(program, detour ? connection(program, holder, end, other) : disconnection(program, ...picked));
  perform(program, connection(program, holder, end, member));
}

/** Two objects swap the targets of a to-one. */
export function exchangeTargets(program: Program): void {
  const [first, end] =
    pickEnd(program, (item, end) => !end.many && program.members(item, end).length > 0) ?? [];
  if (!first || !end) return;
  const second = program.choices.pick(program.objects(end.entity).filter((other) => other !== first));
  if (!second) return;
  const takes = (taker: Item, giver: Item): Touch[] =>
    program.members(giver, end).flatMap((target) => connection(program, taker, end, target));
  perform(program, [...takes(first, second), ...takes(second, first)]);
}

/** The touches that keep the other side in step when a collection comes to hold exactly `members`. */
function otherSide(program: Program, holder: Item, end: End, members: Item[]): Touch[] {
  const current = program.members(holder, end);
  const touches = [
    ...current
      .filter((old) => !members.includes(old))
      .flatMap((old) => disconnection(program, holder, end, old)),
    ...members
      .filter((next) => !current.includes(next))
      .flatMap((next) => connection(program, holder, end, next)),
  ];
  return prepare(program, touches).filter((touch) => touch.holder !== holder || touch.end !== end);
}

/** Gives a collection other members in one go: by clearing and adding, by replacing, or by assigning. */
export function refill(program: Program): void {
  const { choices } = program;
  const [holder, end] = pickCollection(program) ?? [];
  if (!holder || !end) return;
  if (program.uses('unloaded-edit', 50)) program.hold(holder);
  else program.load(holder, end);
  const current = program.members(holder, end);
  const strangers = program.strangers(holder, end);
  const members = choices.shuffled([...choices.some(current, 55), ...choices.some(strangers, 25)]);
  const touches = otherSide(program, holder, end, members);
  for (const member of members) program.hold(member);
  const target = { object: holder.name, property: end.property };
  const names = members.map((member) => member.name);
  if (choices.chance(45)) {
    program.emit({ op: 'clear', ...target });
    for (const member of names) program.emit({ op: 'add', ...target, member });
  } else {
    program.emit({
      op: program.uses('assign', 50) ? 'assign' : 'replace',
      ...target,
      members: names,
    });
  }
  write(program, touches);
}

/** Gives one owner another's collection object. The first may keep it, or give it up. */
export function share(program: Program): void {
  const { choices } = program;
  const [from, source] = pickCollection(program) ?? [];
  if (!from || !source) return;
  const fits = (item: Item, end: End): boolean =>
    end.many &&
    end.property !== null &&
    end.target === source.target &&
    end.collection === source.collection &&
    (item !== from || end !== source);
  const [holder, picked] = pickEnd(program, fits) ?? [];
  const end = picked && holder?.slots.get(picked)?.end;
  if (!holder || !end) return;
  program.load(from, source);
  program.load(holder, end);
  const touches = otherSide(program, holder, end, program.members(from, source)).filter(
    (touch) => touch.holder !== from || touch.end !== source,
  );
  const fromProperty = source.property === end.property ? {} : { fromProperty: source.property };
  program.emit({
    op: 'share',
    object: holder.name,
    property: end.property,
    from: from.name,
    ...fromProperty,
  });
  if (choices.chance(source.opposite.many ? 25 : 80)) {
    const formerly = program
      .members(from, source)
      .flatMap((member) => disconnection(program, from, source, member));
    program.emit({ op: 'assign', object: from.name, property: source.property, members: [] });
    if (source.opposite.many)
      perform(
        program,
        formerly.filter((touch) => touch.end !== source),
      );
  }
  write(program, touches);
}
