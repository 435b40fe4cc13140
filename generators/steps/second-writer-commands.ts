/** Commands in which a row changes behind the context's back, is locked, or is written in a forked block. */
import type { Item } from '../../oracle/model/context.js';
import type { Step } from '../../scenario/format.js';
import { freeFields } from '../../scenario/validation/step-options.js';
import { edit, setFreeField } from './object-commands.js';
import { skim } from './partial-commands.js';
import type { Program } from './program.js';
import { destroy, remove } from './remove-commands.js';
import { change, settle } from './state-commands.js';
import { look } from './value-commands.js';

function pickStored(program: Program): Item | undefined {
  return program.choices.pick(program.objects().filter((item) => program.context.isStored(item)));
}

function lockOn(program: Program, item: Item): void {
  const { choices, traits } = program;
  const modes = item.entity.version
    ? (['optimistic', 'force-increment', 'pessimistic'] as const)
    : (['pessimistic'] as const);
  const mode = choices.pick(modes.filter((name) => traits[`${name}-lock`]));
  if (mode) program.emit({ op: 'lock', object: item.name, mode });
}

export function lock(program: Program): void {
  const item = pickStored(program);
  if (!item) return;
  program.read(item);
  lockOn(program, item);
  if (program.choices.chance(40)) edit(program);
}

/** The program reads a row, a second writer gets in, and the program goes on in one of several ways. */
export function interfere(program: Program): void {
  const { choices, traits } = program;
  settle(program);
  const [item, other] = [pickStored(program), pickStored(program)];
  const fields = item && item.entity.inheritance !== 'joined' ? freeFields(item.entity) : [];
  if (!item || !other || fields.length === 0) return;
  const { name: object } = item;
  for (const row of new Set([other, item])) program.emit({ op: 'load', object: row.name });
  const set = (target: Item): void => setFreeField(program, target);
  const values = Object.fromEntries(
    choices
      .shuffled(fields)
      .slice(0, choices.pick([1, 1, 2]))
      .map(({ name }) => [name, program.newText()]),
  );
  const isDeleted = program.uses('deleted-elsewhere', item.entity.version ? 35 : 10);
  const write: Step = { op: 'interfere', row: object, values: isDeleted ? null : values };
  const reread: Step[] = [
    ...(traits.refresh ? [{ op: 'refresh', object } as const] : []),
    ...(traits['refreshing-load'] ? [{ op: 'load', object, refresh: true } as const] : []),
  ];
  const early = choices.below(6);
  if (early === 0) set(item);
  if (early === 1 && item.entity.version && traits['optimistic-lock'])
    program.emit({ op: 'lock', object, mode: 'optimistic' });
  program.emit(write);
  const again = !isDeleted && choices.chance(40) ? choices.pick(reread) : undefined;
  if (again) program.emit(again);
  if (again && traits.inspect) program.emit({ op: 'inspect', object });
  const moves = [() => set(item), () => set(item), () => set(other), () => {}];
  if (!isDeleted)
    moves.push(
      () => destroy(program, item),
      () => lockOn(program, item),
    );
  choices.pick(moves)?.();
  if (choices.chance(5)) return;
  // Objects that are behind would leave most of what follows open.
  program.emit({ op: 'flush' });
  program.emit({ op: 'reopen' });
}

/** The objects around the block are looked at and flushed after it, since its end merges its own into them. */
export function fork(program: Program): void {
  const { choices, traits } = program;
  const kind = choices.pick((['shared', 'fresh'] as const).filter((name) => traits[`${name}-fork`]));
  const outer = choices.some(
    program.objects().filter((item) => program.context.isStored(item)),
    60,
  );
  for (const item of outer) program.read(item);
  program.emit({ op: 'begin', fork: kind });
  const glance = (): void => {
    const item = pickStored(program);
    if (item) program.hold(item);
  };
  for (let count = choices.pick([1, 1, 2]) ?? 1; count > 0; count--)
    choices.pick([change, edit, remove, glance, glance, skim])?.(program);
  const rollback = choices.chance(15);
  program.emit({ op: 'end', ...(rollback && { rollback }) });
  if (!rollback && traits.inspect && choices.chance(60)) look(program);
  if (!program.objects().some(({ isBehind }) => isBehind)) return;
  program.emit({ op: 'flush' });
  program.emit({ op: 'reopen' });
}
