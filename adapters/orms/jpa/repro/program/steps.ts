/** Writes each step as the calls that the worker makes for it. */
import { InputError } from '../../../../../input/input-error.js';
import { isDirect } from '../../../../../scenario/direct-writes.js';
import type { PlanStep } from '../../../../repro/plan.js';
import { call, literal } from '../../java/syntax.js';
import { bulkWrite } from './direct/bulk.js';
import { statelessWrite } from './direct/stateless.js';
import { assign, create, editable, set, setByKey } from './edits.js';
import { lookUp, query } from './reads.js';
import type { Scope } from './scope.js';
import { embed, mutation } from './values/edits.js';

export const BEGIN = 'em.getTransaction().begin();';
export const ROLLBACK = 'em.getTransaction().rollback();';
const COMMIT = 'em.getTransaction().commit();';

const LOCK_MODES = {
  optimistic: 'OPTIMISTIC',
  'force-increment': 'OPTIMISTIC_FORCE_INCREMENT',
  pessimistic: 'PESSIMISTIC_WRITE',
};

/** A transaction begins at the first step after the end of another. */
export function isInTransaction(last: PlanStep | undefined): boolean {
  if (last?.op === 'flush') return last.commit === false;
  return last !== undefined && last.op !== 'rollback' && last.op !== 'reopen' && !isDirect(last);
}

export function writeStep(scope: Scope, step: PlanStep): void {
  const isActive = isInTransaction(scope.past.at(-1));
  if (!isActive && scope.past.length > 0) scope.say('');
  if (step.op === 'reopen' && isActive) scope.say(ROLLBACK);
  // A direct write has a transaction of its own, which the context's locks must not block.
  if (isDirect(step) && isActive) scope.say(COMMIT);
  if (step.op !== 'reopen' && !isDirect(step) && !isActive) scope.say(BEGIN);
  scope.say(...statements(scope, step));
  scope.past.push(step);
}

function interference({ subject }: Scope, sql: string): string[] {
  const { name } = subject.vendor;
  if (name === 'hibernate')
    return [`em.unwrap(Session.class).doWork(connection -> ${call('secondWriter', ['connection', sql])});`];
  return [
    ...(name === 'openjpa' ? ['em.unwrap(OpenJPAEntityManager.class).beginStore();'] : []),
    `${call('secondWriter', ['em.unwrap(Connection.class)', sql])};`,
  ];
}

/** The steps that bind a name write their own statements, since each may need the one before. */
function statements(scope: Scope, step: PlanStep): string[] {
  switch (step.op) {
    case 'new':
      create(scope, step);
      return [];
    case 'load':
    case 'reference':
      lookUp(scope, step);
      return [];
    case 'query':
      query(scope, step);
      return [];
    case 'alias':
      scope.bind(step.as, scope.object(step.object));
      return [];
    case 'merge':
      scope.bind(step.object, `em.merge(${scope.object(step.object)})`);
      scope.current.add(step.object);
      return [];
    case 'set':
      if (step.byKey) setByKey(scope, step);
      else set(scope, step.object, step.property, step.value);
      return [];
    case 'assign':
      assign(scope, step);
      return [];
    case 'embed':
      embed(scope, step);
      return [];
    case 'mutate':
      return [mutation(scope, step)];
    case 'insert':
    case 'update':
    case 'upsert':
    case 'delete': {
      const { subject } = scope;
      const write =
        subject.vendor.name === 'hibernate' ? statelessWrite(scope, step) : bulkWrite(subject, step);
      return [...write, BEGIN, 'em.flush();', COMMIT];
    }
    case 'detach':
      scope.current.clear();
      return [`em.detach(${scope.object(step.object)});`];
    case 'persist':
    case 'remove':
    case 'refresh':
      return [`em.${step.op}(${scope.object(step.object)});`];
    case 'soft-remove':
      return [`em.remove(${scope.object(step.object)});`];
    case 'lock':
      return [`em.lock(${scope.object(step.object)}, LockModeType.${LOCK_MODES[step.mode]});`];
    case 'interfere':
      return interference(scope, literal(step.sql));
    case 'add':
      return editable(scope, step).add(step.member, step.unchecked);
    case 'drop':
      return editable(scope, step).drop(step.member);
    case 'edit':
      return editable(scope, step).edit(step.member, step.to);
    case 'clear':
      editable(scope, step);
      return [`${scope.collection(step.object, step.property)}.clear();`];
    case 'replace':
      return editable(scope, step).replace(step.members);
    case 'iterate':
      return editable(scope, step).iterate(step.each);
    case 'share':
      return [scope.set(step.object, step.property, scope.collection(step.from, step.fromProperty))];
    case 'flush':
      return [...(step.implicit ? [] : ['em.flush();']), ...(step.commit === false ? [] : [COMMIT])];
    case 'rollback':
      scope.current.clear();
      return [ROLLBACK];
    case 'reopen':
      scope.current.clear();
      return ['em.close();', 'em = factory.createEntityManager();'];
    case 'inspect':
    case 'patch':
    case 'restore':
    case 'begin':
    case 'end':
      throw new InputError(`a JPA test has no step "${step.op}"`);
  }
}
