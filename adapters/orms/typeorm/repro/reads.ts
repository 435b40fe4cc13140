/** Loads, references and queries. They are plain finds until a row is read twice, and then go through `hold`. */

import type { Classes } from '../../../repro/node/classes.js';
import { resultsName, type Script, type Variable, withLabel } from '../../../repro/node/script.js';
import { type Code, call, literal, optionsIfAny } from '../../../repro/node/source.js';
import type { ValueSource } from '../../../repro/node/values.js';
import type { PlanStepOf, Reach, TestPlan } from '../../../repro/plan.js';
import { relationsOf } from '../../../worker/node/shapes.js';
import type { Options } from '../api.js';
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
    const { object, entity, with: paths = [], reached = [] } = step;
    const asked = paths.flatMap((path) => path.split('.'));
    // The worker reads one relation at a time. That matters after edits, and where the load is what is tested.
    const isJoined = !this.meetsEdits([object], reached) && !(isLast && asked.length > 1);
    this.register();
    const find = this.find(entity, this.keyOf(step), isJoined ? paths : []);
    let root = this.memory.holderOf(object);
    if (root) this.reread(find);
    else root = this.admit(object, entity, this.script.result(object, this.kept(find)), 'row');
    this.memory.names.set(object, root);
    const walk = { asked, isJoined, read: new Set([root]), isLast };
    for (const reach of reached) this.follow(reach, walk);
  }

  query({ entity, with: paths = [], reached = [] }: PlanStepOf<'query'>, isLast: boolean): void {
    const isJoined = !this.meetsEdits([], reached);
    this.register();
    const options = optionsIfAny({
      ...(paths.length > 0 && { relations: this.treeOf(entity, paths) }),
      ...('relationLoadStrategy' in this.plan.settings && { relationLoadStrategy: 'join' }),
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

  private find(entity: string, key: Code[], paths: string[]): string {
    const where = keyProperties(this.classes.named(entity), key);
    const options = { where, relations: paths.length > 0 ? this.treeOf(entity, paths) : undefined };
    return call('await manager.findOneOrFail', this.classes.identifier(entity), literal(options));
  }

  private treeOf(entity: string, paths: string[]): Options {
    return treeOf(paths.map((path) => this.classes.fullPath(entity, path)));
  }
}
