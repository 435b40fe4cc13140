/** A plan, and the identifiers that its test adds to those of the mapping. */

import { InputError } from '../../../../input/input-error.js';
import type { TestPlan } from '../../../repro/plan.js';
import { Printing } from '../mapping/printing.js';

export class Subject extends Printing {
  readonly testName: string;

  constructor(readonly plan: TestPlan) {
    super(plan.layout, plan.database);
    const slug = plan.title.toLowerCase().match(/[a-z0-9]+/g) ?? ['scenario'];
    this.testName = this.identifier('module', 'test', ['test', ...slug].join('_').slice(0, 80));
    for (const name of Object.keys(plan.entities)) this.variable(name);
  }

  variable(object: string): string {
    return this.identifier('variables', 'object', object);
  }

  savepoint(depth: number): string {
    return this.identifier('variables', 'savepoint', depth > 1 ? `savepoint_${depth}` : 'savepoint');
  }

  entityOf(object: string): string {
    const entity = Object.hasOwn(this.plan.entities, object) ? this.plan.entities[object] : undefined;
    if (entity === undefined) throw new InputError(`no object is named ${JSON.stringify(object)}`);
    return entity;
  }
}
