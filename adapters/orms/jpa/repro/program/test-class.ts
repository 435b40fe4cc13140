/** Writes the JUnit test. */

import { paragraphs } from '../../../../../base/text.js';
import { WORKER_ZONE } from '../../../../../scenario/types/zone.js';
import { MUST_FAIL } from '../../../../repro/plan.js';
import { PACKAGE } from '../../java/imports.js';
import { block, call, literal } from '../../java/syntax.js';
import { installsListeners, LISTENERS } from '../../mapping/listeners.js';
import { hasSetting } from '../../mapping/printing.js';
import { VALIDATORS } from '../../validation.js';
import { amendments } from '../project/amendments.js';
import type { Subject } from '../subject.js';
import { prepare } from './checks.js';
import { helpersFor } from './helpers.js';
import { hasListeners } from './old-members.js';
import { Scope } from './scope.js';
import { BEGIN, isInTransaction, ROLLBACK, writeStep } from './steps.js';

export const TEST_CLASS = 'ReproTest';
/** Long enough for a busy machine, on which the first steps load most of the provider's classes. */
const STEP_SECONDS = 40;
const LONGEST_TITLE = 300;

const ROLL_BACK_IF_ACTIVE = block('if (em.getTransaction().isActive())', [ROLLBACK]);

export function testClass(subject: Subject): string {
  const test = block(
    [
      '@Test',
      `@DisplayName(${literal(subject.plan.title.slice(0, LONGEST_TITLE))})`,
      `@Timeout(value = ${STEP_SECONDS}, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)`,
      'void scenario()',
    ].join('\n'),
    [testBody(subject)],
  );
  return block(`class ${TEST_CLASS}`, [
    paragraphs([
      'private static EntityManagerFactory factory;\nprivate static EntityManager em;',
      block('@BeforeAll\nstatic void createSchemaAndRows() throws SQLException', setUp(subject)),
      test,
      block('@AfterEach\nvoid closeEntityManager()', [ROLL_BACK_IF_ACTIVE, 'em.close();']),
      block('@AfterAll\nstatic void closeFactory()', [block('if (factory != null)', ['factory.close();'])]),
      ...helpersFor(test),
    ]),
  ]);
}

function setUp(subject: Subject): string[] {
  const { plan, vendor } = subject;
  const isLogged = plan.checks.some(({ kind }) => kind === 'no-writes');
  const statements = [...amendments(subject).map((sql) => ({ sql, parameters: [] })), ...plan.given].map(
    ({ sql, parameters }) => `${call('Database.execute', [sql, ...parameters].map(literal))};`,
  );
  const source = isLogged ? 'SqlLog.watching(Database.source())' : 'Database.source()';
  const properties = call('Map.of', [
    `"${vendor.namespace}.nonJtaDataSource", ${source}`,
    ...(hasSetting(subject, 'validated')
      ? [`"${vendor.namespace}.validation.factory", ${VALIDATORS}.create()`]
      : []),
  ]);
  const hasTimes = plan.layout.entities.some(({ fields }) =>
    fields.some(({ type }) => type === 'date' || type === 'timestamp' || type === 'instant'),
  );
  return [
    ...(hasTimes ? [`TimeZone.setDefault(TimeZone.getTimeZone(${literal(WORKER_ZONE.name)}));`] : []),
    `factory = ${call('Persistence.createEntityManagerFactory', [literal(PACKAGE), properties])};`,
    ...(hasListeners(subject) ? ['OldMembers.listenTo(factory);'] : []),
    ...(installsListeners(subject) ? [`${LISTENERS}.install(factory);`] : []),
    'em = factory.createEntityManager();',
    ...statements,
  ];
}

export function testBody(subject: Subject): string {
  const { steps, checks, failsFrom, maySucceed = false } = subject.plan;
  const scope = new Scope(subject);
  const prepared = (): (() => string)[] => checks.map((check) => prepare(scope, check));
  let assertions = steps.length === 0 ? prepared() : [];
  let before: string[] = [];
  for (const [index, step] of steps.entries()) {
    if (index === failsFrom) before = scope.take();
    if (index === steps.length - 1) assertions = prepared();
    writeStep(scope, step);
  }
  const text = (lines: string[]): string => lines.join('\n').trim();
  const played = failsFrom === undefined ? text(scope.take()) : failing(text(scope.take()), maySucceed);
  // The worker reads objects in a transaction, as it does everything else.
  const readsObjects = checks.some(({ kind }) => kind === 'holds' || kind === 'same-object');
  if (readsObjects && !isInTransaction(steps.at(-1))) scope.say(BEGIN);
  for (const assertion of assertions) scope.say(assertion());
  return paragraphs([text(before), played, text(scope.take())]);
}

function failing(steps: string, maySucceed: boolean): string {
  const attempt = block('try', maySucceed ? [steps] : [steps, `fail(${literal(MUST_FAIL)});`]);
  return block(`${attempt} catch (RuntimeException refusal)`, [
    block('if (!isRefusal(refusal))', ['throw refusal;']),
    ROLL_BACK_IF_ACTIVE,
  ]);
}
