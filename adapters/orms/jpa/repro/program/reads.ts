/** Writes `load`, `reference` and `query`. */
import { LABEL, VERSION } from '../../../../../scenario/layout.js';
import type { PlanStepOf } from '../../../../repro/plan.js';
import { call, literal } from '../../java/syntax.js';
import { listing } from './jpql.js';
import { keyOf } from './lookup.js';
import type { Scope } from './scope.js';
import { Walk } from './walk.js';

export function lookUp(scope: Scope, step: PlanStepOf<'load' | 'reference'>): void {
  const method = step.op === 'load' ? 'em.find' : 'em.getReference';
  const only = step.op === 'load' ? step.only : undefined;
  const narrowing = only && narrowed(scope, step.entity, only);
  const type = `${scope.subject.names.entity(step.entity)}.class`;
  const found = call(method, [type, keyOf(scope, step), ...(narrowing?.hints ?? [])]);
  const mayBeGone = scope.past.some(({ op }) => op === 'remove' || op === 'flush');
  scope.bind(step.object, mayBeGone ? `found(${found})` : found);
  scope.current.add(step.object);
  scope.say(...(narrowing?.after ?? []));
  if (step.op !== 'load' || only) return;
  if (step.readOnly) scope.say(`em.unwrap(Session.class).setReadOnly(${scope.object(step.object)}, true);`);
  if (step.refresh) scope.say(`em.refresh(${scope.object(step.object)});`);
  new Walk(scope, step).from(step.object);
}

/** Prepares a `find` that loads only these fields. OpenJPA has fetch plans in place of entity graphs. */
function narrowed(scope: Scope, entity: string, only: string[]): { hints: string[]; after: string[] } {
  const { names, mapping, vendor } = scope.subject;
  const root = mapping.root(entity);
  const fields = [LABEL, ...(root.version ? [VERSION] : []), ...only];
  const texts = fields.map((field) => literal(names.field(field)));
  if (vendor.name === 'openjpa') {
    const manager = 'em.unwrap(OpenJPAEntityManager.class)';
    const additions = fields.map((field, index) => {
      const declarer = mapping.property(entity, field)?.entity ?? root.name;
      return `\n    .addField(${names.entity(declarer)}.class, ${texts[index]})`;
    });
    scope.say(`${manager}.pushFetchPlan().removeFetchGroup("default")${additions.join('')};`);
    return { hints: [], after: [`${manager}.popFetchPlan();`] };
  }
  const [type, graph] = [names.entity(entity), names.temporary('graph')];
  scope.say(
    `EntityGraph<${type}> ${graph} = em.createEntityGraph(${type}.class);`,
    `${call(`${graph}.addAttributeNodes`, texts)};`,
  );
  return { hints: [`Map.of("${vendor.namespace}.fetchgraph", ${graph})`], after: [] };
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
