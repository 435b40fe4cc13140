/** Writes `load`, `reference` and `query`. */
import type { PlanStepOf } from '../../../../repro/plan.js';
import { call, literal } from '../../java/syntax.js';
import { listing } from './jpql.js';
import { keyOf } from './lookup.js';
import type { Scope } from './scope.js';
import { Walk } from './walk.js';

export function lookUp(scope: Scope, step: PlanStepOf<'load' | 'reference'>): void {
  const method = step.op === 'load' ? 'em.find' : 'em.getReference';
  const found = call(method, [`${scope.subject.names.entity(step.entity)}.class`, keyOf(scope, step)]);
  const mayBeGone = scope.past.some(({ op }) => op === 'remove' || op === 'flush');
  scope.bind(step.object, mayBeGone ? `found(${found})` : found);
  scope.current.add(step.object);
  if (step.op === 'load') new Walk(scope, step).from(step.object);
}

export function query(scope: Scope, step: PlanStepOf<'query'>): void {
  const { names, plan } = scope.subject;
  const type = names.entity(step.entity);
  const results = step === plan.steps.at(-1) ? 'results' : names.temporary('results');
  const jpql = literal(listing(scope.subject, step.entity, step.with ?? []));
  // A setting may have changed the default.
  const mode = Object.keys(plan.settings).some((key) => /flush/i.test(key))
    ? '.setFlushMode(FlushModeType.AUTO)'
    : '';
  const created = call('em.createQuery', [jpql, `${type}.class`]);
  scope.say(`List<${type}> ${results} =\n    ${created}${mode}.getResultList();`);
  new Walk(scope, step).fromResults(results);
}
