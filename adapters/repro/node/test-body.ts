/** Puts a plan's steps and checks together, with the helpers that those need. */

import { capitalized } from '../../../base/text.js';
import { isDirect } from '../../../scenario/direct-writes.js';
import { EARLIER, GIVEN_STAMP, NOW } from '../../../scenario/supplied.js';
import { isTyped } from '../../../scenario/types/canonical.js';
import { missing } from '../../navigation.js';
import { type Check, MUST_FAIL, type PlanStep, type TestPlan } from '../plan.js';
import type { Classes } from './classes.js';
import type { Script } from './script.js';
import { block, call, literal } from './source.js';
import type { ValueSource } from './values.js';
import type { Variables } from './variables.js';

/** Writes one ORM's calls into a script, and knows which variable each name has by then. */
export interface StepWriter {
  write(step: PlanStep, isLast: boolean): void;
  variables: Variables;
  values: ValueSource;
  /** Rolls back whatever is open. Absent where the steps never leave a transaction open. */
  rollBack: string | undefined;
  transactions: { isOpen: boolean };
}

/** What differs between the ORMs and their test runners, as source. */
export interface Idiom {
  equals: string;
  is: string;
  isDefined: string;
  /** The objects in `relation`, which is a collection, an object or nothing. */
  members: string;
  /** The rows of `sql`, as objects. */
  select: string;
  /** Whether `error` came from the database. */
  isFromDatabase(): string;
}

export interface TestBody {
  statements: string[];
  helpers: string[];
}

interface Writing {
  plan: TestPlan;
  classes: Classes;
  script: Script;
  steps: StepWriter;
  idiom: Idiom;
}

export function testBody(writing: Writing): TestBody {
  const { plan, script, steps, idiom } = writing;
  let risky: number | undefined;
  const helpers = new Set<string>();
  for (const [index, step] of plan.steps.entries()) {
    const isLast = index === plan.steps.length - 1;
    if (index === plan.failsFrom) risky = script.length;
    if (isLast && logsQueries(plan)) script.add('sent.length = 0;');
    steps.write(step, isLast);
    queryKeys(step, writing, helpers);
  }
  // They come before the statements are read, because they may need variables.
  const assertions = plan.checks.map((check) => assertion(check, writing, helpers));
  const rollBack = steps.rollBack === undefined ? [] : [steps.rollBack];
  if (plan.failsFrom === undefined) {
    const mustClose = steps.transactions.isOpen && plan.checks.some(({ kind }) => kind === 'rows');
    const statements = [...script.slice(0), ...(mustClose ? rollBack : []), '', ...assertions];
    return { statements, helpers: [...helpers] };
  }
  risky ??= script.length;
  const statements = [
    ...script.slice(0, risky),
    ...(plan.maySucceed ? [] : ['let failure: unknown;']),
    block(`${block('try', script.slice(risky))} catch (error)`, [
      'if (isFault(error as Error)) throw error;',
      ...(plan.maySucceed ? [] : ['failure = error;']),
    ]),
    ...rollBack,
    ...(plan.maySucceed ? [] : ['', `expect(failure, ${literal(MUST_FAIL)})${idiom.isDefined};`]),
    ...assertions,
  ];
  return { statements, helpers: [...helpers, faultHelper(idiom)] };
}

/** The queries are written only if a later step asks for the key. */
function queryKeys(
  step: PlanStep,
  { plan, classes, script, steps, idiom }: Writing,
  helpers: Set<string>,
): void {
  if (!isDirect(step) || (step.op !== 'insert' && step.op !== 'upsert')) return;
  for (const { object, entity } of step.rows) {
    const sql = plan.keyQueries?.[object];
    if (sql === undefined) continue;
    const parts = classes.named(entity).keyColumns.map((column, index) =>
      script.lazy(`${object}${capitalized(column.name)}`, () => {
        helpers.add(rowsHelper(idiom));
        return steps.values.keyPart(column, `(await rows(${literal(sql)}))[0][${index}]`);
      }),
    );
    steps.variables.queriedKeys.set(object, parts);
  }
}

/** Whether the test has to collect the ORM's statements in `sent`. */
export function logsQueries({ checks }: TestPlan): boolean {
  return checks.some(({ kind }) => kind === 'no-writes');
}

function assertion(check: Check, { plan, classes, steps, idiom }: Writing, helpers: Set<string>): string {
  const { variables } = steps;
  const expect = (actual: string, matcher: string, expected: string): string =>
    `${call(`expect(${actual}, ${literal(check.title)})${matcher}`, expected)};`;
  switch (check.kind) {
    case 'rows': {
      helpers.add(rowsHelper(idiom));
      const actual = `await rows(${literal(check.sql)})`;
      const expected = literal(check.expected.toSorted());
      return `expect(\n  ${actual},\n  ${literal(check.title)},\n)${idiom.equals}(${expected});`;
    }
    case 'holds': {
      const entity = plan.entities[check.object] ?? '';
      const value = classes.reading(entity, variables.variable(check.object), check.property);
      const field = classes.property(entity, check.property)?.field;
      if (field?.stamp) {
        helpers.add(AGE_HELPER);
        return expect(`age(${value})`, idiom.is, literal(check.expected[0] ?? null));
      }
      if (field) {
        const isPadded = field.type === 'decimal' && steps.values.nativeOf(field) === 'string';
        if (isPadded) helpers.add(TRIMMED_HELPER);
        const expected = steps.values.of(field, check.expected[0] ?? null).text;
        const actual = `${isPadded ? `trimmed(${value})` : value} ?? null`;
        return expect(actual, isTyped(field) ? idiom.equals : idiom.is, expected);
      }
      // A load must fill a reference, so after one the label itself has to be there.
      const isLoad = ['load', 'query'].includes(plan.steps.at(-1)?.op ?? '');
      const references = [...variables.names].flatMap(([name, { origin, variable }]) =>
        origin === 'reference' && !isLoad ? `${name}: ${variable()}` : [],
      );
      helpers.add(labelsHelper(idiom, references.length > 0));
      const labels = call(
        'labels',
        value,
        references.length > 0 ? `{ ${references.join(', ')} }` : undefined,
      );
      return check.ordered
        ? expect(labels, idiom.equals, literal(check.expected))
        : expect(`${labels}.sort()`, idiom.equals, literal(check.expected.toSorted()));
    }
    case 'lists': {
      const labels = `[...new Set(${variables.results()}.map(({ label }) => label ?? '?'))].sort()`;
      return expect(labels, idiom.equals, literal(check.expected.toSorted()));
    }
    case 'same-object': {
      const holder = check.object === '' ? undefined : variables.variable(check.object);
      const entity = plan.entities[check.object] ?? '';
      const among = holder
        ? `members(${classes.reading(entity, holder, check.property)})`
        : variables.results();
      if (holder) helpers.add(block('function members(relation: any): any[]', [`return ${idiom.members};`]));
      const member = `${among}.find(({ label }) => label === ${literal(check.member)})`;
      const original = (variables.holderOf(check.member) ?? variables.get(check.member)).variable();
      // Given the objects themselves, a runner would walk their relations to describe the difference.
      return expect(`${member} === ${original}`, idiom.is, 'true');
    }
    case 'returned-key': {
      helpers.add(rowsHelper(idiom));
      const key = variables.returnedKeys.get(check.object) ?? missing('The test', 'key of', check.object);
      return expect(`[[String(${key()})]]`, idiom.equals, `await rows(${literal(check.sql)})`);
    }
    case 'no-writes': {
      const write = `/\\b(insert into|update|delete from) [\`"](${check.tables.join('|')})[\`"]/i`;
      return expect(`sent.filter((sql) => ${write}.test(sql))`, idiom.equals, '[]');
    }
  }
}

const TRIMMED_HELPER = `/** A decimal without the zeros that pad it to its scale. */
function trimmed(value: unknown) {
  return typeof value === 'string' && value.includes('.') ? value.replace(/\\.?0*$/, '') : value;
}`;

const AGE_HELPER = `/** Whether a stamp is still that of the given rows. */
function age(stamp: unknown) {
  if (!(stamp instanceof Date)) return stamp ?? null;
  if (stamp.toISOString() === '${GIVEN_STAMP}') return '${EARLIER}';
  return stamp.getUTCFullYear() > ${GIVEN_STAMP.slice(0, 4)} ? '${NOW}' : stamp.toISOString();
}`;

function rowsHelper({ select }: Idiom): string {
  return block('async function rows(sql: string)', [
    `const found: object[] = await ${select};`,
    'return found.map((row) => Object.values(row).map((cell) => (cell === null ? null : String(cell)))).sort();',
  ]);
}

function labelsHelper({ members }: Idiom, hasReferences: boolean): string {
  const head = `function labels(relation: any${hasReferences ? ', references: Record<string, object>' : ''})`;
  const name = hasReferences ? ' ?? Object.keys(references).find((name) => references[name] === member)' : '';
  return block(head, [
    `const members: { label?: string }[] = ${members};`,
    `return members.map((member) => member.label${name} ?? '?');`,
  ]);
}

function faultHelper(idiom: Idiom): string {
  const comment =
    "/** A violated constraint or the ORM's refusal is a proper failure. A crash or invalid SQL is not. */";
  return `${comment}\n${block('function isFault(error: Error)', [
    `if (${idiom.isFromDatabase()})`,
    '  return !/constraint|duplicate entry|cannot be null|have a default value/i.test(error.message);',
    'return [TypeError, RangeError, ReferenceError, SyntaxError].some((type) => error instanceof type);',
  ])}`;
}
