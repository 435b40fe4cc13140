/** Writes the steps that make and break links: on both sides, in any order, in each of the ORM's idioms. */
import type { Item } from '../../oracle/model/context.js';
import type { End } from '../../scenario/ends.js';
import type { Program } from './program.js';

/** What one side of one link should become. */
export interface Touch {
  holder: Item;
  end: End;
  member: Item;
  linked: boolean;
}

function bothSides(holder: Item, end: End, member: Item, linked: boolean): Touch[] {
  return [
    { holder, end, member, linked },
    { holder: member, end: end.opposite, member: holder, linked },
  ];
}

/** The touches that link two objects, with those that part each from a partner it can no longer have. */
export function connection(program: Program, holder: Item, end: End, member: Item): Touch[] {
  const touches = bothSides(holder, end, member, true);
  const partings = touches.flatMap((touch) =>
    (touch.end.many ? [] : program.members(touch.holder, touch.end))
      .filter((partner) => partner !== touch.member)
      .map(
        (partner): Touch => ({
          holder: partner,
          end: touch.end.opposite,
          member: touch.holder,
          linked: false,
        }),
      ),
  );
  return [...partings, ...touches];
}

/** Programs seldom null a required key: they take the child out of its parent and leave it at that. */
export function disconnection(program: Program, holder: Item, end: End, member: Item): Touch[] {
  const spared = end.relation.required && program.choices.chance(75);
  return bothSides(holder, end, member, false).filter((touch) => !(spared && touch.end.holdsKey));
}

/** Loads what the touches need, and returns those that the program will write. */
export function prepare(program: Program, touches: Touch[]): Touch[] {
  const { choices } = program;
  const side = program.uses('one-sided', 60) ? choices.pick(['owner', 'inverse']) : undefined;
  const visible = choices.shuffled(touches.filter(({ holder, end }) => holder.slots.has(end)));
  const wanted = visible.filter(({ end }) => !side || end.side === side || end.opposite.property === null);
  const essential = ({ end }: Touch): boolean =>
    end.side === 'owner' || end.orphanRemoval || !wanted.some((touch) => touch.end.side === 'owner');
  const blind = program.uses('unloaded-edit', 50);
  // Those who write one side seldom load the other.
  for (const touch of side && choices.chance(65) ? wanted : visible) {
    const needed = wanted.includes(touch) && essential(touch) && touch.end.many && !blind;
    if (needed || (!blind && program.careful() && (touch.end.many || choices.chance(60)))) {
      program.load(touch.holder, touch.end);
    }
  }
  const written = wanted.filter((touch) => {
    const { holder, end } = touch;
    return essential(touch) || (end.many ? holder.slots.get(end)?.loaded : holder.held !== 'no');
  });
  for (const { holder, end, member } of written) {
    const needsState = !!end.relation.references;
    if (end.path || needsState) program.read(holder);
    else program.hold(holder);
    if (needsState) program.read(member);
    else program.hold(member);
  }
  return written;
}

export function write(program: Program, touches: Touch[]): void {
  for (const { holder, end, member, linked } of touches) {
    const slot = holder.slots.get(end);
    if (!slot) continue;
    const target = { object: holder.name, property: slot.end.property };
    if (!end.many) {
      const overwritten = touches.some(
        (other) => other.holder === holder && other.end === end && other.linked,
      );
      if (linked || !overwritten) program.emit({ op: 'set', ...target, value: linked ? member.name : null });
      continue;
    }
    const op = slot.loaded ? wholeCollectionOp(program) : undefined;
    const others = slot.members.filter((name) => name !== member.name);
    if (op) program.emit({ op, ...target, members: linked ? [...others, member.name] : others });
    else if (!linked && others.length === 0 && program.uses('replace', 40))
      program.emit({ op: 'clear', ...target });
    else program.emit({ op: linked ? 'add' : 'drop', ...target, member: member.name });
  }
}

function wholeCollectionOp(program: Program): 'assign' | 'replace' | undefined {
  if (program.uses('assign', 25)) return 'assign';
  return program.uses('replace', 40) ? 'replace' : undefined;
}

export function perform(program: Program, touches: Touch[]): void {
  write(program, prepare(program, touches));
}
