/** Loads, references and queries. They are plain finds until a row is read twice, and then go through `hold`. */

import type { Classes } from '../../../repro/node/classes.js';
import { resultsName, type Script, type Variable, withLabel } from '../../../repro/node/script.js';
import { Code, call, literal, optionsIfAny } from '../../../repro/node/source.js';
import { patchSource } from '../../../repro/node/value-edits.js';
import type { ValueSource } from '../../../repro/node/values.js';
import type { PlanStepOf, Reach, TestPlan } from '../../../repro/plan.js';
import { relationsOf } from '../../../worker/node/shapes.js';
import type { Options } from '../api.js';
import { locking, selecting } from '../call-options.js';
import { keyProperties, treeOf } from '../keys.js';
import { comparison, keyIn } from './find-options.js';
import type { Held, Memory } from './memory.js';

/** What the first find of a step has brought. */
interface Walk {
  /** The properties on the paths that were asked for. */
  asked: string[];
  /** Whether that find had those paths as its `relations`. */
  isJoined: boolean;
  /** The objects whose rows the step has read. */
  read: Set<Held>;
  isLast: boolean;
}

export class Reads {
  /** Whether some row is read while the program has an object for it. */
  rereads = false;
  /** The objects in the test's `held`, and whether that still has those of an earlier context. */
  private readonly registered = new Set<Held>();
  private isStale = false;

  constructor(
    private readonly plan: TestPlan,
    private readonly classes: Classes,
    private readonly script: Script,
    private readonly memory: Memory,
    private readonly values: ValueSource,
    private readonly holds: boolean,
  ) {}

  leaveContext(): void {
    this.isStale ||= this.registered.size > 0;
    this.registered.clear();
  }

  reference(step: PlanStepOf<'reference'>): void {
    const { object, entity } = step;
    const made = (key: Options): string =>
      `Object.assign(new ${this.classes.identifier(entity)}(), ${literal(key)})`;
    let held = this.memory.holderOf(object);
    if (!held) {
      const key = keyProperties(this.classes.named(entity), this.keyOf(step));
      held = this.admit(
        object,
        entity,
        this.script.lazy(object, () => made(key)),
        'reference',
      );
    }
    this.memory.names.set(object, held);
  }

  load(step: PlanStepOf<'load'>, isLast: boolean): void {
    const { object, entity, with: paths = [], only, reached = [] } = step;
    const asked = paths.flatMap((path) => path.split('.'));
    // The worker reads one relation at a time. That matters after edits, and where the load is what is tested.
    const isJoined = !this.meetsEdits([object], reached) && !(isLast && asked.length > 1);
    this.register();
    const options = only && selecting(this.classes.named(entity), only);
    const find = this.find(entity, this.keyOf(step), isJoined ? paths : [], options);
    const root = this.bind(step, find, only ? 'reference' : 'row');
    const walk = { asked, isJoined, read: new Set([root]), isLast };
    for (const reach of reached) this.follow(reach, walk);
  }

  preload(step: PlanStepOf<'patch'>, data: Options): void {
    const { entity } = step;
    this.register();
    const partial = { ...keyProperties(this.classes.named(entity), this.keyOf(step)), ...data };
    this.bind(
      step,
      `(${call('await manager.preload', this.classes.identifier(entity), patchSource(step, partial))})!`,
      'row',
    );
  }

  lock({ object, mode }: PlanStepOf<'lock'>): void {
    const held = this.memory.get(object);
    const options = locking(mode, new Code(`${held.variable()}.version`));
    this.script.add(`${this.find(held.shape.name, keyIn(held), [], options)};`);
  }

  query({ entity, with: paths = [], reached = [] }: PlanStepOf<'query'>, isLast: boolean): void {
    const isJoined = !this.meetsEdits([], reached);
    this.register();
    const { settings, layout } = this.plan;
    const hasStrategy = 'relationLoadStrategy' in settings || layout.settings?.includes('separate-loads');
    const options = optionsIfAny({
      ...(paths.length > 0 && { relations: this.treeOf(entity, paths) }),
      ...(hasStrategy && { relationLoadStrategy: 'join' }),
    });
    const find = call('await manager.find', this.classes.identifier(entity), options);
    const results = this.script.result(resultsName(entity), this.holds ? `(${find}).map(hold)` : find);
    this.memory.results = results;
    const walk = { asked: paths.flatMap((path) => path.split('.')), isJoined, read: new Set<Held>(), isLast };
    for (const reach of reached) {
      if (reach.object !== '') this.follow(reach, walk);
      else
        for (const label of reach.members)
          this.arrive(label, entity, () => withLabel(results(), label), walk);
    }
  }

  keyOf({ object, entity, key }: Pick<PlanStepOf<'load'>, 'object' | 'entity' | 'key'>): Code[] {
    if (key !== null) return this.values.key(this.classes.named(entity), key);
    return this.memory.queriedKey(object) ?? keyIn(this.memory.get(object));
  }

  /** Names the object that a call reads. One that lacks some of its row counts as a reference. */
  private bind({ object, entity }: PlanStepOf<'load' | 'patch'>, read: string, origin: Held['origin']): Held {
    let held = this.memory.holderOf(object);
    if (held) {
      this.reread(read);
    } else {
      held = this.admit(object, entity, this.script.result(object, this.kept(read)), origin);
      this.registered.add(held);
    }
    this.memory.names.set(object, held);
    return held;
  }

  private meetsEdits(roots: string[], reached: Reach[]): boolean {
    const labels = [...roots, ...reached.flatMap(({ members }) => members)];
    return this.memory.isEdited && labels.some((label) => this.memory.holderOf(label));
  }

  private follow({ object, property, members }: Reach, walk: Walk): void {
    const holder = this.memory.get(object);
    const { many, fetch, opposite } = this.classes.association(holder.shape.name, property);
    const value = (): string =>
      [holder.variable(), ...this.classes.placeOf(holder.shape.name, property)].join('.');
    const pick = (label: string) => (): string => {
      if (!many) return `${value()}!`;
      return members.length === 1 ? `${value()}[0]` : withLabel(value(), label);
    };
    if (holder.isUnsaved && !holder.relations.has(property)) {
      this.script.add(`${value()} = ${many ? '[]' : 'null'};`);
      holder.relations.set(property, []);
    }
    const present = holder.relations.get(property);
    if (present) {
      for (const label of members) {
        const member = present.find((held) => held.label === label);
        if (member) this.complete(member, walk);
        else present.push(this.arrive(label, opposite.entity, pick(label), walk));
      }
      return;
    }
    const cameEagerly = fetch === 'eager' && !walk.asked.includes(property);
    if (!walk.isJoined && !cameEagerly) this.reread(this.find(holder.shape.name, keyIn(holder), [property]));
    // The order of an array decides the order of statements, so it must not be left to the database.
    if (members.length > 1 && !walk.isLast)
      this.script.add(`${value()}.sort((x, y) => ${comparison(this.classes.named(opposite.entity))});`);
    holder.relations.set(
      property,
      members.map((label) => this.arrive(label, opposite.entity, pick(label), walk)),
    );
  }

  /** A member that was in memory already is read if it lacks something that its row would bring. */
  private complete(member: Held, walk: Walk): void {
    this.memory.names.set(member.label, member);
    const lacksEager = relationsOf(member.shape).some(
      ({ property, fetch }) => fetch === 'eager' && !member.relations.has(property),
    );
    // A joined find has brought a second object for its row.
    this.rereads ||= walk.isJoined;
    if (member.isUnsaved || walk.isJoined || walk.read.has(member)) return;
    if (member.origin !== 'reference' && !lacksEager) return;
    walk.read.add(member);
    this.reread(this.find(member.shape.name, keyIn(member), []));
  }

  /** The object for a row that a find has just brought. */
  private arrive(label: string, declared: string, expression: () => string, walk: Walk): Held {
    let held = this.memory.holderOf(label);
    if (held) {
      this.rereads = true;
    } else {
      const entity = this.plan.entities[label] ?? declared;
      const cast = entity === declared ? '' : ` as ${this.classes.identifier(entity)}`;
      held = this.admit(
        label,
        entity,
        this.script.lazy(label, () => `${expression()}${cast}`),
        'row',
      );
    }
    walk.read.add(held);
    this.memory.names.set(label, held);
    return held;
  }

  private admit(label: string, entity: string, variable: Variable, origin: Held['origin']): Held {
    const shape = this.classes.named(entity);
    const held: Held = { label, shape, variable, origin, relations: new Map(), isUnsaved: false };
    this.memory.known.add(held);
    if (origin === 'row') this.registered.add(held);
    return held;
  }

  /** Tells `hold` of the objects that did not come from a find. */
  private register(): void {
    if (!this.holds) return;
    if (this.isStale) this.script.add('held.length = 0;');
    this.isStale = false;
    const others = [...this.memory.known].filter((held) => !this.registered.has(held));
    if (others.length > 0)
      this.script.add(`held.push(${others.map(({ variable }) => variable()).join(', ')});`);
    for (const held of others) this.registered.add(held);
  }

  private reread(find: string): void {
    this.rereads = true;
    this.script.add(`${this.kept(find)};`);
  }

  private kept(find: string): string {
    return this.holds ? `hold(${find})` : find;
  }

  private find(entity: string, key: Code[], paths: string[], more?: Options): string {
    const where = keyProperties(this.classes.named(entity), key);
    const options = { where, relations: paths.length > 0 ? this.treeOf(entity, paths) : undefined, ...more };
    return call('await manager.findOneOrFail', this.classes.identifier(entity), literal(options));
  }

  private treeOf(entity: string, paths: string[]): Options {
    return treeOf(paths.map((path) => this.classes.fullPath(entity, path)));
  }
}
