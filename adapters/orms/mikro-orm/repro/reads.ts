/** Loads, references and queries, and the variables of the objects that they reach. */

import type { Classes } from '../../../repro/node/classes.js';
import type { Scope } from '../../../repro/node/scope.js';
import { resultsName, type Script, withLabel } from '../../../repro/node/script.js';
import { block, Code, call, literal, optionsIfAny } from '../../../repro/node/source.js';
import { type Binding, Variables } from '../../../repro/node/variables.js';
import type { PlanStepOf, Reach, TestPlan } from '../../../repro/plan.js';
import type { DirectRow } from '../../../worker/protocol.js';
import { primaryOf } from '../keys.js';
import { valueSource } from '../mapping/fields.js';
import { partialFields } from '../row-data.js';
import { queryStrategy } from '../settings.js';

type Located = Pick<DirectRow, 'object' | 'entity' | 'key'>;

type Bound = Binding & { entity: string };

export class Reads extends Variables<Bound> {
  private originals = new Map<string, Bound>();
  /** For each open block, what the context around it had, if the block has a fresh one. */
  private readonly outer: (Map<string, Bound> | undefined)[] = [];
  /** The rows whose last load left fields out. */
  private readonly partial = new Set<string>();
  private completes = false;

  constructor(
    private readonly plan: TestPlan,
    private readonly classes: Classes,
    private readonly script: Script,
    private readonly scope: Scope,
  ) {
    super();
  }

  holderOf(label: string): Bound | undefined {
    return this.originals.get(label);
  }

  bind(name: string, binding: Bound): void {
    this.names.set(name, binding);
    if (!this.originals.has(name)) this.originals.set(name, binding);
  }

  override enterBlock(isFresh: boolean): void {
    super.enterBlock(isFresh);
    this.outer.push(isFresh ? this.originals : undefined);
    if (isFresh) this.originals = new Map();
  }

  override leaveBlock(): void {
    super.leaveBlock();
    this.originals = this.outer.pop() ?? this.originals;
  }

  leaveContext(): void {
    this.partial.clear();
    this.originals.clear();
    this.isEdited = false;
  }

  reference(step: PlanStepOf<'reference'>): void {
    const { object, entity } = step;
    const reference = call('em.getReference', this.classes.identifier(entity), this.primary(step));
    this.bind(object, { variable: this.script.result(object, reference), entity, origin: 'reference' });
  }

  load(step: PlanStepOf<'load'>, isLast: boolean): void {
    const { object, entity, with: paths = [], reached = [], only, refresh } = step;
    const held = new Set(this.originals.keys());
    const options = optionsIfAny({
      populate: paths.length > 0 ? this.populate(entity, paths) : undefined,
      fields: only && partialFields(this.classes, entity, only),
      refresh,
    });
    if (only) this.partial.add(object);
    else this.partial.delete(object);
    const find = call('await em.findOneOrFail', this.classes.identifier(entity), this.primary(step), options);
    this.bind(object, {
      variable: this.script.result(object, only ? `${find} as ${this.classes.identifier(entity)}` : find),
      entity,
      origin: 'row',
    });
    for (const reach of reached) this.follow(reach, held, isLast);
  }

  query({ entity, with: paths = [], reached = [] }: PlanStepOf<'query'>, isLast: boolean): void {
    const held = new Set(this.originals.keys());
    const options = {
      ...(paths.length > 0 && {
        populate: this.populate(entity, paths),
        strategy: queryStrategy(this.plan.layout),
      }),
      flushMode: new Code(`${this.scope.imported('FlushMode')}.AUTO`),
    };
    const find = call('await em.find', this.classes.identifier(entity), '{}', literal(options));
    const results = this.script.result(resultsName(entity), find);
    this.results = results;
    for (const reach of reached) {
      if (reach.object !== '') this.follow(reach, held, isLast);
      else for (const label of reach.members) this.reach(label, entity, () => withLabel(results(), label));
    }
  }

  helpers(): string[] {
    if (!this.completes) return [];
    const comment = '/** Loads what `populate` has left out. Unlike `init()`, it undoes no edit. */';
    const body = [
      'if (!owner) return;',
      'const value = owner[property];',
      'if (value instanceof Collection && !value.isInitialized()) await value.load();',
      'if (value === undefined && isInverse && wrap(owner, true).isManaged()) await em.populate(owner, [property as never]);',
      block(
        'for (const member of value instanceof Collection ? value.getItems() : [owner[property] ?? []].flat())',
        [
          'const wrapped = wrap(member, true);',
          'if (wrapped.isInitialized()) continue;',
          'if (wrapped.hasPrimaryKey()) await em.findOneOrFail(member.constructor, wrapped.getPrimaryKey());',
          'else await em.populate(owner, [property as never]);',
        ],
      ),
    ];
    const head =
      'async function complete(em: EntityManager, owner: any, property: string, isInverse = false)';
    return [`${comment}\n${block(head, body)}`];
  }

  private follow({ object, property, members }: Reach, held: Set<string>, isLast: boolean): void {
    const holder = this.get(object);
    const { many, side, fetch, opposite, path = [] } = this.classes.association(holder.entity, property);
    // An eager relation that was left out is reported as empty, and the check has to see it so.
    const mayBeMissed = isLast && fetch === 'eager' && members.length === 0;
    // `populate` does it all for objects that the fork has not had before.
    if (this.isEdited && !mayBeMissed && [object, ...members].some((label) => held.has(label))) {
      this.completes = true;
      for (const name of ['Collection', 'type EntityManager', 'wrap']) this.scope.imported(name);
      const isInverse = !many && side === 'inverse' ? 'true' : undefined;
      const owner = [holder.variable(), ...path].join('?.');
      this.script.add(`await ${call('complete', 'em', owner, literal(property), isInverse)};`);
    }
    for (const label of members) {
      this.reach(label, opposite.entity, () => {
        const value = `${holder.variable()}.${[...path, property].join('!.')}`;
        if (!many) return `${value}!`;
        return members.length === 1 ? `${value}[0]` : withLabel(`${value}.getItems()`, label);
      });
      if (!this.partial.delete(label)) continue;
      const { entity } = this.get(label);
      this.script.add(
        `await ${call('em.findOneOrFail', this.classes.identifier(entity), this.primary({ object: label, entity, key: null }))};`,
      );
    }
  }

  private reach(label: string, declared: string, expression: () => string): void {
    const entity = this.plan.entities[label] ?? declared;
    const original = this.originals.get(label);
    // A fork has one object a row, but may swap a reference to a base type for the subtype's object.
    if (original && this.classes.named(entity).inheritance === null) return;
    const cast = entity === declared ? '' : ` as ${this.classes.identifier(entity)}`;
    this.bind(label, {
      variable: this.script.lazy(label, () => `${expression()}${cast}`),
      entity,
      origin: 'row',
    });
  }

  primary(row: Located): string {
    return literal(primaryOf(this.classes, this.classes.named(row.entity), this.keyParts(row)));
  }

  keyParts({ object, entity, key }: Located): Code[] {
    if (key !== null) return valueSource(this.classes).key(this.classes.named(entity), key);
    return this.queriedKey(object) ?? this.keyOf(this.get(object).variable(), entity);
  }

  private populate(entity: string, paths: string[]): string[] {
    return paths.map((path) => this.classes.fullPath(entity, path));
  }

  private keyOf(object: string, entity: string): Code[] {
    const shape = this.classes.named(entity);
    if (shape.key !== 'derived') return shape.keyColumns.map(({ name }) => new Code(`${object}.${name}`));
    return this.classes
      .keyRelations(shape)
      .flatMap(({ property: name, opposite }) => this.keyOf(`${object}.${name}`, opposite.entity));
  }
}
