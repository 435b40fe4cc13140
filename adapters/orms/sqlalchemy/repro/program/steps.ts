/** The test function: the steps as straight-line code, and then the checks. */
import { inexpressible } from '../../../../navigation.js';
import type { PlanStep, PlanStepOf } from '../../../../repro/plan.js';
import { block, call, text } from '../../python/syntax.js';
import { withoutParameters } from '../databases.js';
import { Script } from '../script.js';
import { openSession } from '../settings.js';
import type { Subject } from '../subject.js';
import { testHeader } from './attempts.js';
import { assertion, prepare } from './checks.js';
import { directWrite } from './direct-writes.js';
import { create, edit } from './edits.js';
import { find, query } from './reads.js';

const CALLS = { persist: 'add', remove: 'delete', detach: 'expunge', refresh: 'refresh' };

/** After these, a load may give another object for a row than its variable holds. */
const PARTING = new Set(['detach', 'merge', 'end', 'rollback', 'reopen', 'delete']);

export function testFunction(subject: Subject): string {
  const { plan } = subject;
  const { steps, checks, failsFrom } = plan;
  const script = new Script(subject);
  const perStep = steps.map((step, index) => {
    const isLast = index === steps.length - 1;
    if (isLast) for (const check of checks) prepare(script, check);
    if (PARTING.has(step.op)) script.doubtAll();
    perform(script, step, steps.slice(0, index), isLast && checks.some(({ kind }) => kind !== 'rows'));
    return script.take();
  });
  const played =
    failsFrom === undefined
      ? perStep.flat()
      : [
          ...perStep.slice(0, failsFrom).flat(),
          block(`with ${plan.maySucceed ? 'may' : 'must'}_fail()`, perStep.slice(failsFrom).flat()),
          'session.rollback()',
        ];
  for (const check of checks) script.write(assertion(script, check));
  const assertions = script.take();
  const body = [openSession(plan), ...played, ...(assertions.length > 0 ? ['', ...assertions] : [])];
  return block(testHeader(subject), body);
}

function perform(script: Script, step: PlanStep, earlier: PlanStep[], isJudged: boolean): void {
  switch (step.op) {
    case 'new':
      create(script, step);
      break;
    case 'load':
    case 'reference':
      find(script, step, earlier, isJudged);
      break;
    case 'query':
      query(script, step, isJudged);
      break;
    default:
      script.write(
        ...('property' in step ? [edit(script, step, earlier)] : sessionCall(script, step, earlier)),
      );
  }
}

function lock(script: Script, { object, mode }: PlanStepOf<'lock'>): string {
  if (mode !== 'pessimistic') inexpressible('SQLAlchemy', `the lock mode ${mode}`);
  const { subject } = script;
  const entity = subject.entityOf(object);
  // PostgreSQL cannot lock the nullable side of an outer join.
  const root = subject.className(subject.root(entity).name);
  const what = subject.database === 'postgres' ? `{"of": ${root}.__table__}` : 'True';
  const key = `inspect(${script.read(object)}).identity`;
  return call('session.get', subject.className(entity), key, `with_for_update=${what}`);
}

type SessionStep = Exclude<PlanStep, { op: 'new' | 'load' | 'reference' | 'query' } | { property: string }>;

function sessionCall(script: Script, step: SessionStep, earlier: PlanStep[]): string[] {
  const { subject } = script;
  const count = (op: string): number => earlier.filter((other) => other.op === op).length;
  const depth = count('begin') - count('end');
  switch (step.op) {
    case 'persist':
    case 'remove':
    case 'detach':
    case 'refresh':
      return [`session.${CALLS[step.op]}(${script.read(step.object)})`];
    case 'merge': {
      const variable = script.read(step.object);
      return [`${script.bind(step.object)} = session.merge(${variable})`];
    }
    case 'alias':
      return [`${script.bind(step.as)} = ${script.read(step.object)}`];
    case 'inspect':
      return [];
    case 'flush':
      return [step.commit === false ? 'session.flush()' : 'session.commit()'];
    case 'insert':
    case 'update':
    case 'upsert':
    case 'delete':
      return directWrite(subject, step);
    case 'interfere':
      return [call('session.connection().exec_driver_sql', text(withoutParameters(subject.plan, step.sql)))];
    case 'lock':
      return [lock(script, step)];
    case 'patch':
    case 'soft-remove':
    case 'restore':
      return inexpressible('SQLAlchemy', `the step ${step.op}`);
    case 'begin':
      if (step.fork) inexpressible('SQLAlchemy', 'a forked context');
      return [`${subject.savepoint(depth + 1)} = session.begin_nested()`];
    case 'end':
      return [`${subject.savepoint(depth)}.${step.rollback ? 'rollback' : 'commit'}()`];
    case 'rollback':
      return ['session.rollback()'];
    case 'reopen':
      return ['session.close()', openSession(subject.plan)];
  }
}
