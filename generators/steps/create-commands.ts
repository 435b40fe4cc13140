import type { Item } from '../../oracle/model/context.js';
import type { End, Entity } from '../../scenario/ends.js';
import type { Values } from '../../scenario/format.js';
import { ownFields } from '../../scenario/supplied.js';
import { scalarIn } from '../../scenario/values.js';
import { someValues } from '../values.js';
import { connection, perform } from './linking.js';
import { valueFor } from './object-commands.js';
import type { Program } from './program.js';
import { destroy } from './remove-commands.js';

interface Template {
  fields: Item['fields'];
  links: Map<End, Item[]>;
}

/** Creates an object and links it to old and new ones. Every new object goes into `made`. */
function build(program: Program, type: Entity, made: Item[], template?: Template): Item {
  const { choices } = program;
  const subtypes = [...program.model.entities.values()].filter(({ lineage }) => lineage.includes(type.name));
  const entity = (!template && choices.pick(subtypes)) || type;
  const values: Values = {};
  for (const { name, required, unique, type, array, path } of ownFields(entity)) {
    const own =
      required || choices.chance(unique || type || array || path ? 75 : 20)
        ? valueFor(program, entity, name)
        : null;
    const value = template ? scalarIn(template.fields[name]) : own;
    if (value !== null) values[name] = value;
  }
  for (const { name, kind, unique } of entity.collections)
    if (choices.chance(70)) values[name] = someValues(choices, kind, unique);
  const object = program.newName(entity.name);
  program.emit({ op: 'new', object, entity: entity.name, ...(Object.keys(values).length > 0 && { values }) });
  const item = program.context.item(object);
  made.push(item);
  for (const [end, members] of template?.links ?? []) {
    for (const member of members) perform(program, connection(program, item, end, member));
  }
  return item;
}

function populate(program: Program, made: Item[]): void {
  const { choices } = program;
  const size = made.length + (choices.pick([0, 1, 1, 2, 3]) ?? 0);
  for (const item of made) {
    for (const end of choices.shuffled(item.entity.ends)) {
      const needed = end.holdsKey && end.relation.required;
      if (program.members(item, end).length > 0 && !end.many) continue;
      if (!needed && !choices.chance(item.entity.root === made[0]?.entity.root ? 55 : 25)) continue;
      const candidates = program.objects(end.target).filter((other) => other !== item || choices.chance(25));
      const free = program.free(candidates, end);
      const fellows = choices.chance(40) ? free.filter((other) => made.includes(other)) : [];
      const existing = choices.pick(needed || choices.chance(70) ? free : candidates);
      const entity = program.model.entities.get(end.target);
      const another =
        made.length < size ? choices.chance(55) || !existing : needed && !existing && made.length < 6;
      const member = choices.pick(fellows) ?? (another && entity ? build(program, entity, made) : existing);
      if (member) perform(program, connection(program, item, end, member));
    }
  }
}

/** Persists, in any order, those new objects that no cascade reaches, and some that one does. */
function persistAll(program: Program, made: Item[]): void {
  const { choices, traits } = program;
  for (const item of choices.chance(50) ? made : choices.shuffled(made)) {
    const forgotten = traits.reckless && choices.chance(20);
    if (forgotten || (program.plan().saved.has(item) && choices.chance(80))) continue;
    program.emit({
      op: traits.merge && made.length === 1 && choices.chance(30) ? 'merge' : 'persist',
      object: item.name,
    });
  }
}

export function create(program: Program): void {
  const entity = program.choices.pick([...program.model.entities.values()]);
  if (!entity) return;
  const made: Item[] = [];
  for (let count = program.rows([1, 1, 1, 2]); count > 0; count--) build(program, entity, made);
  populate(program, made);
  persistAll(program, made);
}

/** A new object is linked, perhaps persisted, and removed again before any flush. */
export function abandon(program: Program): void {
  const entity = program.choices.pick([...program.model.entities.values()]);
  if (!entity) return;
  const made: Item[] = [];
  const item = build(program, entity, made);
  populate(program, made);
  persistAll(program, made.slice(program.choices.below(2)));
  destroy(program, item);
}

/** An object goes, and a new one takes over its values and some of its links. */
export function succeed(program: Program): void {
  const { choices } = program;
  const victim = choices.pick(program.objects());
  if (!victim) return;
  const inherited = victim.entity.ends.filter((end) => choices.chance(end.holdsKey ? 85 : 30));
  const links = new Map(
    inherited.map((end) => [end, program.members(victim, end).filter((other) => other !== victim)]),
  );
  const template: Template = { fields: { ...victim.fields }, links };
  const made: Item[] = [];
  const heirFirst = choices.chance(35);
  if (heirFirst) build(program, victim.entity, made, template);
  destroy(program, victim);
  const survivors = program.plan().after.nodes;
  for (const [end, members] of links)
    links.set(
      end,
      members.filter((member) => survivors.has(member.name)),
    );
  if (!heirFirst) build(program, victim.entity, made, template);
  populate(program, made);
  persistAll(program, made);
}
