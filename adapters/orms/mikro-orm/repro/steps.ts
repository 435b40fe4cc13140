/** Each step as the call that ../context.ts makes for it. */

import type { Value } from '../../../../scenario/format.js';
import { inexpressible } from '../../../navigation.js';
import type { Classes } from '../../../repro/node/classes.js';
import type { Scope } from '../../../repro/node/scope.js';
import type { Script } from '../../../repro/node/script.js';
import { Code, call, literal, optionsIfAny } from '../../../repro/node/source.js';
import type { StepWriter } from '../../../repro/node/test-body.js';
import { patchSource, ValueEdits } from '../../../repro/node/value-edits.js';
import type { ValueSource } from '../../../repro/node/values.js';
import type { CollectionStep, PlanStep, PlanStepOf, TestPlan } from '../../../repro/plan.js';
import { nthUuid } from '../../../worker/node/uuids.js';
import type { Options } from '../api.js';
import { valueSource } from '../mapping/fields.js';
import { ownColumns, patchOptions } from '../row-data.js';
import { fragment } from '../sql.js';
import { DirectWrites } from './direct-writes.js';
import { Reads } from './reads.js';
import { Transactions } from './transactions.js';

export class Steps implements StepWriter {
  readonly rollBack: string | undefined;
  readonly variables: Reads;
  readonly transactions: Transactions;
  readonly values: ValueSource;
  private readonly edits: ValueEdits;
  private readonly directWrites: DirectWrites;
  private uuids = 0;

  constructor(
    private readonly plan: TestPlan,
    private readonly classes: Classes,
    private readonly script: Script,
    private readonly scope: Scope,
  ) {
    this.variables = new Reads(plan, classes, script, scope);
    this.values = valueSource(classes);
    this.edits = new ValueEdits(classes, this.values, (name) => this.variables.variable(name));
    const { variables, edits } = this;
    this.directWrites = new DirectWrites({
      classes,
      script,
      scope,
      variables,
      edits,
      ownColumns: (row) => this.ownColumns(row),
    });
    this.transactions = new Transactions(plan.steps, script, scope);
    this.rollBack = this.transactions.isExplicit ? 'await rollBack();' : undefined;
  }

  write(step: PlanStep, isLast: boolean): void {
    this.perform(step, isLast);
    if (isLast) this.transactions.finish();
  }

  private perform(step: PlanStep, isLast: boolean): void {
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
        this.assign(step);
        break;
      case 'patch':
        script.add(
          `${call('em.assign', variables.variable(step.object), patchSource(step, this.edits.data(step)), optionsIfAny(patchOptions(!!step.unmapped?.length)))};`,
        );
        break;
      case 'lock':
        this.lock(step);
        break;
      case 'interfere':
        transactions.open();
        script.add(
          '// A second writer',
          `await ${call('em.getConnection().execute', literal(step.sql), '[]', "'run'", 'em.getTransactionContext()')};`,
        );
        break;
      case 'mutate':
        script.add(
          this.edits.mutate(variables.get(step.object).entity, variables.variable(step.object), step),
        );
        break;
      case 'embed':
        script.add(
          ...this.edits.embed(variables.get(step.object).entity, variables.variable(step.object), step),
        );
        break;
      case 'insert':
      case 'update':
      case 'upsert':
      case 'delete':
        transactions.open();
        this.directWrites.write(step);
        transactions.flush(true);
        break;
      case 'flush':
        if (step.implicit) transactions.open();
        transactions.flush(step.commit ?? true);
        break;
      case 'begin':
        transactions.begin(step.fork);
        variables.enterBlock(step.fork === 'fresh');
        break;
      case 'end':
        transactions.end(step.rollback ?? false);
        variables.leaveBlock();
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
      case 'soft-remove':
      case 'restore':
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

  private ownColumns({ object, entity, key }: Pick<PlanStepOf<'new'>, 'object' | 'entity' | 'key'>): Options {
    const shape = this.classes.named(entity);
    return ownColumns(shape, object, key === null ? null : this.values.key(shape, key), () =>
      nthUuid(++this.uuids),
    );
  }

  private create(step: PlanStepOf<'new'>): void {
    const { object, entity, values = {} } = step;
    const entries = Object.entries<Value>(values);
    const isField = ([property]: [string, Value]): boolean =>
      this.classes.hasField(entity, property) && this.classes.embeddingOf(entity, property).length === 0;
    const initial = {
      ...this.ownColumns(step),
      ...Object.fromEntries(
        entries.filter(isField).map(([name, value]) => [name, this.edits.source(entity, name, value)]),
      ),
    };
    const made = `Object.assign(new ${this.classes.identifier(entity)}(), ${literal(initial)})`;
    this.variables.bind(object, { variable: this.script.lazy(object, () => made), entity, origin: 'new' });
    for (const [property, value] of entries.filter((entry) => !isField(entry))) {
      if (!Array.isArray(value)) this.set(object, property, value);
      else for (const member of value) this.script.add(this.change({ op: 'add', object, property, member }));
    }
  }

  private lock({ object, mode }: PlanStepOf<'lock'>): void {
    const [locked, modes] = [this.variables.variable(object), this.scope.imported('LockMode')];
    if (mode === 'pessimistic') this.transactions.open();
    const how =
      mode === 'pessimistic' ? 'PESSIMISTIC_WRITE' : `OPTIMISTIC, { lockVersion: ${locked}.version }`;
    this.script.add(`await em.lock(${locked}, ${modes}.${how});`);
  }

  private assign({ object, property, value, sql, byKey, target }: PlanStepOf<'set'>): void {
    const { variables } = this;
    const { entity } = variables.get(object);
    if (byKey) {
      const key = target && variables.keyParts(target)[0];
      this.script.add(...this.edits.setByKey(entity, variables.variable(object), property, key));
    } else if (sql) {
      const parts = fragment(this.classes.field(entity, property), sql, value, this.plan.database);
      this.set(
        object,
        property,
        new Code(`${call(this.scope.imported('raw'), ...parts.map(literal))} as never`),
      );
    } else this.set(object, property, value);
  }

  private set(object: string, property: string, value: string | null | Code): void {
    const { entity } = this.variables.get(object);
    this.script.add(...this.edits.set(entity, this.variables.variable(object), property, value));
  }
}
