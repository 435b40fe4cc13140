/** The steps that make and change objects. None of them calls TypeORM. */

import type { Value, Values } from '../../../../scenario/format.js';
import type { FieldLayout } from '../../../../scenario/layout.js';
import { isSupplied } from '../../../../scenario/supplied.js';
import type { Classes } from '../../../repro/node/classes.js';
import type { Script } from '../../../repro/node/script.js';
import { type Code, literal } from '../../../repro/node/source.js';
import { ValueEdits } from '../../../repro/node/value-edits.js';
import type { ValueSource } from '../../../repro/node/values.js';
import type { CollectionStep, PlanStepOf } from '../../../repro/plan.js';
import { startsUnset } from '../../../worker/node/shapes.js';
import { blankProperties } from '../embedded.js';
import { keyProperties } from '../keys.js';
import type { Held, Memory } from './memory.js';

export class Edits {
  readonly sources: ValueEdits;

  constructor(
    private readonly classes: Classes,
    private readonly script: Script,
    private readonly memory: Memory,
    private readonly values: ValueSource,
  ) {
    this.sources = new ValueEdits(classes, values, (name) => memory.variable(name));
  }

  create({ object, entity, key, values = {} }: PlanStepOf<'new'>): void {
    const shape = this.classes.named(entity);
    const isField = (property: string): boolean => this.classes.hasField(entity, property);
    const fields = Object.fromEntries(Object.entries(values).filter(([name]) => isField(name)));
    const given = Object.keys(fields).filter((name) => !this.classes.field(entity, name).path);
    const blanks = [...new Set([...blankProperties(shape), ...given])];
    const start = (name: string): Code =>
      isField(name)
        ? this.sources.source(entity, name, values[name] ?? null)
        : this.embedded(entity, [name], fields, startsUnset);
    const initial = {
      ...(key !== null && keyProperties(shape, this.values.key(shape, key))),
      label: object,
      ...Object.fromEntries(blanks.map((name) => [name, start(name)])),
    };
    const type = this.classes.identifier(entity);
    // Without it, a field that begins as null could never hold text.
    const cast = blanks.some((name) => (values[name] ?? null) === null) ? ` as ${type}` : '';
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
      if (isField(property)) continue;
      if (!Array.isArray(value)) this.set(object, property, value);
      else if (value.length > 0)
        this.change({ op: 'replace', object, property, members: [...new Set(value)] });
    }
  }

  set(object: string, property: string, value: string | null): void {
    const held = this.memory.get(object);
    const { name: entity } = held.shape;
    const statements = this.sources.set(entity, held.variable(), property, value);
    this.script.add(...this.needed(held, this.classes.placeOf(entity, property), statements));
    this.link(held, property, value);
    this.memory.mark(held);
  }

  setByKey({ object, property }: PlanStepOf<'set'>, key: Code | undefined): void {
    const held = this.memory.get(object);
    const { name: entity } = held.shape;
    const statements = this.sources.setByKey(entity, held.variable(), property, key);
    this.script.add(...this.needed(held, this.classes.placeOf(entity, property), statements));
    this.memory.mark(held);
  }

  /** What follows a `merge` or a `preload`, which were given all of the patch but its targets. */
  patched({ object, entity, values }: PlanStepOf<'patch'>): void {
    const held = this.memory.get(object);
    for (const [property, value] of Object.entries<Value>(values)) {
      if (this.classes.hasField(entity, property)) continue;
      if (typeof value === 'string') this.set(object, property, value);
      else this.link(held, property, null);
    }
    this.memory.mark(held);
  }

  embed(step: PlanStepOf<'embed'>): void {
    const held = this.memory.get(step.object);
    const [{ name: entity }, path, values] = [held.shape, step.property.split('.'), step.values ?? {}];
    const statements = [
      ...this.sources.embed(entity, held.variable(), step).slice(0, -1),
      `${held.variable()}.${step.property} = ${this.embedded(entity, path, values, isSupplied).text};`,
    ];
    this.script.add(...this.needed(held, path, statements));
    for (const part of this.classes.embeddedAt(entity, path).parts)
      this.link(held, part, values[part] ?? null);
    this.memory.mark(held);
  }

  mutate(step: PlanStepOf<'mutate'>): void {
    const held = this.memory.get(step.object);
    this.script.add(this.sources.mutate(held.shape.name, held.variable(), step));
    this.memory.mark(held);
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

  /** It names every part that is not to stay unset, since `save` skips what is undefined. */
  private embedded(
    entity: string,
    path: string[],
    values: Values,
    staysUnset: (field: FieldLayout) => boolean,
  ): Code {
    return this.sources.embedded(entity, path, (name) => {
      const field = this.classes.property(entity, name)?.field;
      const isUnset = field && !(name in values) && staysUnset(field);
      return isUnset ? undefined : this.sources.source(entity, name, values[name] ?? null);
    });
  }

  /** All but the last statement make the embedded values on the way. A find brings each one that has a field. */
  private needed({ origin, shape }: Held, place: string[], statements: string[]): string[] {
    const isThere = (depth: number): boolean =>
      origin === 'new' ||
      (origin === 'row' && this.classes.embeddedAt(shape.name, place.slice(0, depth + 1)).fields.length > 0);
    return statements.filter((_, depth) => depth === statements.length - 1 || !isThere(depth));
  }

  private link(held: Held, property: string, value: Value): void {
    if (this.classes.hasField(held.shape.name, property)) return;
    held.relations.set(property, typeof value === 'string' ? [this.memory.get(value)] : []);
  }

  private assign(held: Held, property: string, source: string, members: Held[] | undefined): void {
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
