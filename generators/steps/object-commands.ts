import type { Item } from '../../oracle/model/context.js';
import { referencedFields } from '../../oracle/values/columns.js';
import type { Entity } from '../../scenario/ends.js';
import { ownFields } from '../../scenario/supplied.js';
import { isTyped } from '../../scenario/types/canonical.js';
import { freeFields } from '../../scenario/validation/step-options.js';
import { scalarIn } from '../../scenario/values.js';
import { plainText } from '../graph.js';
import { typedValue } from '../typed-values.js';
import { exchangeTargets } from './link-commands.js';
import type { Program } from './program.js';

export function load(program: Program): void {
  const { choices, context } = program;
  const item = choices.pick(program.objects().filter((candidate) => context.isStored(candidate)));
  if (!item) return;
  const paths = choices.some([...item.entity.properties.values()], 70).map((end) => {
    const further = [...(program.model.entities.get(end.target)?.properties.keys() ?? [])];
    const next = choices.chance(35) ? choices.pick(further) : undefined;
    return next ? `${end.property}.${next}` : end.property;
  });
  program.emit({ op: 'load', object: item.name, ...(paths.length > 0 && { with: paths }) });
}

/** A new value, or one that a row of this entity has or had at the last flush. */
export function valueFor(program: Program, entity: Entity, field: string): string {
  const typed = entity.fields.find((one) => one.name === field && isTyped(one));
  if (typed) return typedValue(program, typed);
  // Links would follow such a value from one row to another.
  if (referencedFields({ entity }).includes(field)) return program.newText();
  const stored = [...program.context.stored.nodes.values()].filter(
    (node) => program.model.entities.get(node.entity)?.root === entity.root,
  );
  const isShared = entity.unique.some(({ properties }) => properties.includes(field));
  const known = stored.flatMap((node) => scalarIn(node.fields[field]) ?? []);
  return (
    (program.choices.chance(isShared ? 70 : 25) ? program.choices.pick(known) : undefined) ??
    program.newText()
  );
}

/** An edit that breaks no constraint, if the entity has a field for one. */
export function setFreeField(program: Program, { name: object, entity }: Item): void {
  const property = program.choices.pick(freeFields(entity))?.name;
  if (property) program.emit({ op: 'set', object, property, value: program.newText() });
}

export function edit(program: Program): void {
  const { choices } = program;
  const entity = choices.pick([...program.model.entities.values()]);
  const items = choices.shuffled(program.objects(entity?.name)).slice(0, program.rows([1, 1, 2, 2, 3]));
  for (const item of items) {
    const field = choices.pick(ownFields(item.entity));
    if (!field) continue;
    if (field.path) program.read(item);
    else program.hold(item);
    const target = { op: 'set', object: item.name, property: field.name } as const;
    if (program.traits['sql-value'] && !isTyped(field) && !field.path && choices.chance(50)) {
      const sql = program.context.isStored(item) && choices.chance(60) ? 'appended' : 'constant';
      program.emit({ ...target, value: plainText(choices.between(20, 25)), sql });
    } else
      program.emit({
        ...target,
        value: choices.chance(20) ? null : valueFor(program, item.entity, field.name),
      });
  }
}

/** One object takes a value of another, which gets the first one's, a new one or none. */
export function exchange(program: Program): void {
  const { choices } = program;
  const constrained = ({ fields, unique }: Entity): string[] =>
    fields
      .filter((field) => field.unique || unique.some(({ properties }) => properties.includes(field.name)))
      .map(({ name }) => name);
  const giver = choices.pick(program.objects().filter((item) => constrained(item.entity).length > 0));
  const property = giver && choices.pick(constrained(giver.entity));
  const taker = choices.pick(
    program
      .objects()
      .filter(
        (other) =>
          other !== giver && other.entity.root === giver?.entity.root && (property ?? '') in other.fields,
      ),
  );
  if (!giver || !taker || !property || choices.chance(40)) {
    exchangeTargets(program);
    return;
  }
  const instead = choices.pick([scalarIn(taker.fields[property]), program.newText(), null]) ?? null;
  const changes = [[taker, scalarIn(giver.fields[property])] as const, [giver, instead] as const];
  for (const [item] of changes) program.hold(item);
  for (const [item, value] of choices.shuffled(changes)) {
    program.emit({ op: 'set', object: item.name, property, value });
  }
}

/** Calls that should change little: persisting a managed object, taking a removal back, giving up a context. */
export function lifecycle(program: Program): void {
  const { choices } = program;
  const item = choices.pick(program.objects());
  if (!item) return;
  program.hold(item);
  if (choices.chance(25)) {
    program.emit({ op: 'reopen' });
    return;
  }
  if (choices.chance(30)) program.emit({ op: 'remove', object: item.name });
  program.emit({ op: 'persist', object: item.name });
}
