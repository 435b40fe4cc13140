/** The steps that make and change objects. None of them calls TypeORM. */

import type { Value } from '../../../../scenario/format.js';
import type { Classes } from '../../../repro/node/classes.js';
import type { Script } from '../../../repro/node/script.js';
import { literal } from '../../../repro/node/source.js';
import type { CollectionStep, PlanStepOf } from '../../../repro/plan.js';
import { fieldsOf } from '../../../worker/node/shapes.js';
import { keyProperties } from '../keys.js';
import type { Held, Memory } from './memory.js';

export class Edits {
  constructor(
    private readonly classes: Classes,
    private readonly script: Script,
    private readonly memory: Memory,
  ) {}

  create({ object, entity, key, values = {} }: PlanStepOf<'new'>): void {
    const shape = this.classes.named(entity);
    const fields = fieldsOf(shape);
    const initial = {
      ...(key !== null && keyProperties(shape, [key].flat())),
      label: object,
      ...Object.fromEntries(fields.map((field) => [field, values[field] ?? null])),
    };
    const type = this.classes.identifier(entity);
    // Without it, a field that begins as null could never hold text.
    const cast = fields.some((field) => (values[field] ?? null) === null) ? ` as ${type}` : '';
    const made = `Object.assign(new ${type}(), ${literal(initial)})${cast}`;
    const variable = this.script.lazy(object, () => made);
    const held: Held = {
      label: object,
      shape,
      variable,
      relations: new Map(),
      origin: 'new',
      isUnsaved: true,
    };
    this.memory.made.push(held);
    this.memory.names.set(object, held);
    for (const [property, value] of Object.entries<Value>(values)) {
      if (fields.includes(property)) continue;
      if (!Array.isArray(value)) this.set(object, property, value);
      else if (value.length > 0)
        this.change({ op: 'replace', object, property, members: [...new Set(value)] });
    }
  }

  set(object: string, property: string, value: string | null): void {
    const held = this.memory.get(object);
    const nothing = this.classes.nullFor(held.shape.name, property);
    if (this.classes.hasField(held.shape.name, property)) {
      this.assign(held, property, value === null ? nothing : literal(value));
      return;
    }
    const target = value === null ? undefined : this.memory.get(value);
    this.assign(held, property, target?.variable() ?? nothing, target ? [target] : []);
  }

  change(step: CollectionStep): void {
    const { memory, script } = this;
    const { property } = step;
    const holder = memory.get(step.object);
    const array = `${holder.variable()}.${property}`;
    const dropping = (member: string): string => `${array}.splice(${array}.indexOf(${member}), 1);`;
    switch (step.op) {
      case 'add':
      case 'drop': {
        const members = this.edit(holder, property);
        const member = memory.get(step.member);
        if (members.includes(member) === (step.op === 'add')) break;
        script.add(step.op === 'add' ? `${array}.push(${member.variable()});` : dropping(member.variable()));
        if (step.op === 'add') members.push(member);
        else members.splice(members.indexOf(member), 1);
        break;
      }
      case 'clear':
        if (!holder.relations.get(property)?.length) script.add(`${array} ??= [];`);
        else script.add(`${array}.length = 0;`);
        holder.relations.set(property, holder.relations.get(property) ?? []);
        this.edit(holder, property).length = 0;
        break;
      case 'replace':
      case 'assign': {
        const members = step.members?.map((name) => memory.get(name));
        const source = members ? `[${members.map(({ variable }) => variable()).join(', ')}]` : 'null!';
        const isFrozen = step.op === 'assign' && step.unmodifiable;
        this.assign(holder, property, isFrozen ? `Object.freeze(${source}) as never` : source, members ?? []);
        break;
      }
      case 'share': {
        const from = memory.get(step.from);
        holder.relations.delete(property);
        this.assign(
          holder,
          property,
          `${from.variable()}.${step.fromProperty}`,
          from.relations.get(step.fromProperty),
        );
        break;
      }
      case 'iterate': {
        const members = this.start(holder, property);
        const back = this.classes.association(holder.shape.name, property).opposite.property ?? '';
        script.add(
          `for (const member of ${array}) ${step.each === 'drop' ? dropping('member') : `member.${back} = null!;`}`,
        );
        // This loop skips the members that the test's does.
        for (const member of members) {
          if (step.each === 'drop') {
            this.edit(holder, property).splice(members.indexOf(member), 1);
          } else {
            member.relations.set(back, []);
            memory.mark(member);
          }
        }
      }
    }
  }

  private assign(held: Held, property: string, source: string, members?: Held[]): void {
    this.script.add(`${held.variable()}.${property} = ${source};`);
    if (members) held.relations.set(property, members);
    this.memory.mark(held);
  }

  /** A new object's relations stay undefined until a step uses them. */
  private start(holder: Held, property: string): Held[] {
    const present = holder.relations.get(property);
    if (present) return present;
    const members: Held[] = [];
    if (holder.isUnsaved) this.script.add(`${holder.variable()}.${property} = [];`);
    holder.relations.set(property, members);
    return members;
  }

  private edit(holder: Held, property: string): Held[] {
    const members = this.start(holder, property);
    this.memory.mark(holder);
    this.memory.markHolders(members);
    return members;
  }
}
