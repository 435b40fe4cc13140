/** Commands that move objects in and out of the context, and that shape the transaction. */

import { hasChanges } from '../../oracle/model/context.js';
import { pathOf } from '../../scenario/embedded.js';
import type { Step } from '../../scenario/format.js';
import { editValues } from './collection-commands.js';
import { create } from './create-commands.js';
import { link, unlink } from './link-commands.js';
import { edit, load, setFreeField } from './object-commands.js';
import type { Program } from './program.js';
import { remove } from './remove-commands.js';
import { embed, hasInnerEdits, mutate } from './value-commands.js';

type Edit = Extract<Step, { object: string }>;

export function change(program: Program): void {
  program.choices.pick([
    edit,
    edit,
    edit,
    link,
    link,
    unlink,
    create,
    editValues,
    ...(program.model.layout.entities.some(hasInnerEdits) ? [mutate, mutate, embed] : []),
  ])?.(program);
}

/** Emits the loads of some changes, and returns their edits unplayed, to be made in another state. */
function plannedEdits(program: Program): Edit[] {
  const steps = program.draft(() => {
    for (let count = program.choices.pick([1, 1, 2, 3]) ?? 1; count > 0; count--) change(program);
  });
  const own = steps.filter((step): step is Edit => 'object' in step);
  const made = own.filter(({ op }) => op === 'new').map(({ object }) => object);
  for (const step of own) {
    // A commit may have expired the value that the step reaches into.
    const entity = program.context.items.get(step.object)?.entity;
    const isInner =
      step.op === 'mutate' ||
      step.op === 'embed' ||
      (step.op === 'set' && !!entity && pathOf(entity, step.property).length > 0);
    if (step.op === 'reference' || (isInner && program.context.stored.nodes.has(step.object)))
      program.emit({ op: 'load', object: step.object });
    if (step.op === 'load' && !made.includes(step.object)) program.emit(step);
  }
  return own.filter((step) => step.op === 'new' || 'property' in step);
}

function subjectsOf(program: Program, edits: Edit[]): string[] {
  return program.choices.shuffled([...new Set(edits.map(({ object }) => object))]);
}

/** An edited object, or one that holds it in a loaded relation and so may cascade to it. */
function subjectOrHolder(program: Program, name: string): string {
  const holders = program
    .objects()
    .filter(
      ({ held, slots }) =>
        held === 'loaded' &&
        [...slots.values()].some(({ loaded, members }) => loaded && members.includes(name)),
    );
  return (program.choices.chance(55) && program.choices.pick(holders)?.name) || name;
}

export function settle(program: Program): void {
  if (program.objects().some(hasChanges) || program.context.transaction.phases.length > 0)
    program.emit({ op: 'flush' });
}

/** Objects are read in one context, edited outside any, and merged into the next. */
export function merge(program: Program): void {
  const { choices } = program;
  settle(program);
  load(program);
  const edits = plannedEdits(program);
  const roots = [...new Set(subjectsOf(program, edits).map((name) => subjectOrHolder(program, name)))];
  const [first] = roots.filter((name) => program.context.stored.nodes.has(name));
  program.emit({ op: 'reopen' });
  for (const step of edits) program.emit(step);
  // Versions matter only where a row has two copies, so versioned rows get a second one more often.
  if (first && choices.chance(program.context.item(first).entity.version ? 75 : 25)) {
    // Meanwhile the row is read again, and perhaps changed, so that there are two copies of it.
    const copy = `${first}Copy${program.steps.length}`;
    program.emit({ op: 'alias', object: first, as: copy });
    program.emit({ op: 'load', object: first });
    if (choices.chance(70)) setFreeField(program, program.context.item(first));
    program.emit({ op: 'flush' });
    if (choices.chance(50)) program.emit({ op: 'reopen' });
    roots[roots.indexOf(first)] = copy;
  }
  for (const object of roots.slice(0, choices.pick([1, 4, 4]))) program.emit({ op: 'merge', object });
}

/** Objects leave the context before or after they are edited, and others may then link them. */
export function detach(program: Program): void {
  const { choices } = program;
  load(program);
  const edits = plannedEdits(program);
  if (edits.some(({ op }) => op === 'new')) return;
  const named = edits.flatMap((step) =>
    'member' in step ? [step.member] : 'value' in step ? [step.value] : [],
  );
  const stored = [...subjectsOf(program, edits), ...named].filter(
    (name) => program.context.items.get(name ?? '')?.held === 'loaded',
  );
  const target = choices.pick(stored);
  if (!target) return;
  const leave: Step = { op: 'detach', object: subjectOrHolder(program, target) };
  for (const step of choices.chance(50) ? [leave, ...edits] : [...edits, leave]) program.emit(step);
}

/** An object of an earlier context is passed to a call that is meant for new or managed ones. */
export function misuse(program: Program): void {
  const { choices } = program;
  settle(program);
  const item = choices.pick(program.objects().filter((candidate) => program.context.isStored(candidate)));
  if (!item) return;
  program.emit({ op: 'load', object: item.name });
  program.emit({ op: 'reopen' });
  if (choices.chance(50)) setFreeField(program, item);
  program.emit({
    op:
      choices.pick([
        'persist',
        'remove',
        ...(program.traits.refresh ? (['refresh'] as const) : []),
      ] as const) ?? 'persist',
    object: item.name,
  });
}

export function refresh(program: Program): void {
  load(program);
  const edits = plannedEdits(program);
  if (edits.some(({ op }) => op === 'new')) return;
  for (const step of edits) program.emit(step);
  const [name] = subjectsOf(program, edits);
  if (name) program.emit({ op: 'refresh', object: subjectOrHolder(program, name) });
}

export function query(program: Program): void {
  const { choices } = program;
  choices.pick([create, remove, edit, edit, undefined])?.(program);
  const changed = [...program.context.items.values()].filter(hasChanges).map(({ entity }) => entity);
  const entity = choices.pick(
    changed.length > 0 && choices.chance(80) ? changed : [...program.model.entities.values()],
  );
  if (!entity) return;
  const path = choices.chance(35) ? choices.pick([...entity.properties.keys()]) : undefined;
  program.emit({ op: 'query', entity: entity.name, ...(path && { with: [path] }) });
}

export function transaction(program: Program): void {
  const { choices, traits } = program;
  const shape = choices.pick(
    (['open-flush', 'rollback', 'nested-block'] as const).filter((trait) => traits[trait]),
  );
  const work = (): void => choices.pick([change, change, remove])?.(program);
  if (shape === 'nested-block') program.emit({ op: 'begin' });
  work();
  if (traits['open-flush'] && (shape === 'open-flush' || choices.chance(60)))
    program.emit({ op: 'flush', commit: false });
  if (shape === 'rollback') program.emit({ op: 'rollback' });
  if (shape === 'nested-block') program.emit({ op: 'end', ...(choices.chance(50) && { rollback: true }) });
  if (choices.chance(60)) work();
}
