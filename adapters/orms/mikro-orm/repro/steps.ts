/** Each step as the call that ../context.ts makes for it. */

import type { Value } from '../../../../scenario/format.js';
import { inexpressible } from '../../../navigation.js';
import type { Classes } from '../../../repro/node/classes.js';
import type { Scope } from '../../../repro/node/scope.js';
import type { Script } from '../../../repro/node/script.js';
import { literal } from '../../../repro/node/source.js';
import type { StepWriter } from '../../../repro/node/test-body.js';
import type { CollectionStep, PlanStep, PlanStepOf, TestPlan } from '../../../repro/plan.js';
import { nthUuid } from '../../../worker/node/uuids.js';
import { Reads } from './reads.js';
import { Transactions } from './transactions.js';

export class Steps implements StepWriter {
  readonly rollBack: string | undefined;
  readonly variables: Reads;
  readonly transactions: Transactions;
  private uuids = 0;

  constructor(
    plan: TestPlan,
    private readonly classes: Classes,
    private readonly script: Script,
    scope: Scope,
  ) {
    this.variables = new Reads(plan, classes, script, scope);
    this.transactions = new Transactions(plan.steps, script, scope);
    this.rollBack = this.transactions.isExplicit ? 'await rollBack();' : undefined;
  }

  write(step: PlanStep, isLast: boolean): void {
    const { variables, script, transactions } = this;
    variables.isEdited ||= !['load', 'query', 'alias'].includes(step.op);
    switch (step.op) {
      case 'new':
        this.create(step);
        break;
      case 'persist':
      case 'remove':
        script.add(`em.${step.op}(${variables.variable(step.object)});`);
        break;
      case 'merge': {
        const variable = script.result(step.object, `em.merge(${variables.variable(step.object)})`);
        variables.bind(step.object, { ...variables.get(step.object), variable });
        break;
      }
      case 'refresh':
        script.add(`await em.refresh(${variables.variable(step.object)});`);
        break;
      case 'load':
        variables.load(step, isLast);
        break;
      case 'reference':
        variables.reference(step);
        break;
      case 'query':
        // A flush outside a transaction would commit.
        transactions.open();
        variables.query(step, isLast);
        break;
      case 'alias':
        variables.names.set(step.as, variables.get(step.object));
        break;
      case 'set':
        this.set(step.object, step.property, step.value);
        break;
      case 'flush':
        transactions.flush(step.commit ?? true);
        break;
      case 'begin':
        transactions.begin();
        break;
      case 'end':
        transactions.end(step.rollback ?? false);
        if (step.rollback) variables.leaveContext();
        break;
      case 'rollback':
      case 'reopen':
        transactions.reset();
        variables.leaveContext();
        break;
      case 'detach':
      case 'edit':
      case 'inspect':
        inexpressible('MikroORM', `the step "${step.op}"`);
        break;
      default:
        script.add(this.change(step));
    }
  }

  private change(step: CollectionStep): string {
    const holder = this.variables.variable(step.object);
    const collection = `${holder}.${step.property}`;
    const array = (members: string[]): string =>
      `[${members.map((name) => this.variables.variable(name)).join(', ')}]`;
    switch (step.op) {
      case 'add':
        return `${collection}.add(${this.variables.variable(step.member)});`;
      case 'drop':
        return `${collection}.remove(${this.variables.variable(step.member)});`;
      case 'clear':
        return `${collection}.removeAll();`;
      case 'replace':
        return `${collection}.set(${array(step.members)});`;
      case 'assign': {
        const members = step.members ? array(step.members) : 'null!';
        return `em.assign(${holder}, { ${step.property}: ${members} });`;
      }
      case 'share':
        return `${collection} = ${this.variables.variable(step.from)}.${step.fromProperty};`;
      case 'iterate': {
        const back = this.classes.association(this.variables.get(step.object).entity, step.property).opposite
          .property;
        const each = step.each === 'drop' ? `${collection}.remove(member)` : `member.${back} = null!`;
        return `for (const member of ${collection}) ${each};`;
      }
    }
  }

  private create({ object, entity, key, values = {} }: PlanStepOf<'new'>): void {
    const shape = this.classes.named(entity);
    const parts = key === null ? [] : [key].flat();
    const entries = Object.entries<Value>(values);
    const isField = ([property]: [string, Value]): boolean => this.classes.hasField(entity, property);
    const initial = {
      ...Object.fromEntries(shape.keyColumns.map(({ name }, index) => [name, parts[index]])),
      ...(shape.key === 'uuid' && { id: nthUuid(++this.uuids) }),
      label: object,
      ...(shape.inheritance === 'joined' && { dtype: entity }),
      ...Object.fromEntries(entries.filter(isField)),
    };
    const made = `Object.assign(new ${this.classes.identifier(entity)}(), ${literal(initial)})`;
    this.variables.bind(object, { variable: this.script.lazy(object, () => made), entity, origin: 'new' });
    for (const [property, value] of entries.filter((entry) => !isField(entry))) {
      if (!Array.isArray(value)) this.set(object, property, value);
      else for (const member of value) this.script.add(this.change({ op: 'add', object, property, member }));
    }
  }

  private set(object: string, property: string, value: string | null): void {
    const { entity } = this.variables.get(object);
    let source = this.classes.nullFor(entity, property);
    if (value !== null)
      source = this.classes.hasField(entity, property) ? literal(value) : this.variables.variable(value);
    this.script.add(`${this.variables.variable(object)}.${property} = ${source};`);
  }
}
