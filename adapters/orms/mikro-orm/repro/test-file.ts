/** The vitest file: entities, set-up and one test. */

import semver from 'semver';
import { portable } from '../../../databases/portable.js';
import { Classes } from '../../../repro/node/classes.js';
import { BARE_URL, CLIENT_OPTIONS, clientHelper, clientImports } from '../../../repro/node/client-options.js';
import { assertPlainNames } from '../../../repro/node/plain-names.js';
import { type TestFile, versionOf } from '../../../repro/node/project.js';
import { Scope } from '../../../repro/node/scope.js';
import { Script } from '../../../repro/node/script.js';
import {
  needsOneConnection,
  settingsOf,
  TEST_TIMEOUT_MS,
  urlDeclaration,
  zoneDeclaration,
} from '../../../repro/node/set-up.js';
import { block, Code, call, importOf, literal } from '../../../repro/node/source.js';
import { type Idiom, logsQueries, testBody } from '../../../repro/node/test-body.js';
import type { TestPlan } from '../../../repro/plan.js';
import type { Options } from '../api.js';
import { clientFor } from '../client.js';
import { driverFor } from '../drivers.js';
import { mappingSource, NAMES } from '../mapping/entities.js';
import { RESERVED } from '../options.js';
import { settingOptions } from '../settings.js';
import { Steps } from './steps.js';

export function testFile(plan: TestPlan): TestFile {
  assertPlainNames(plan);
  const major = semver.major(versionOf(plan));
  const dialect = portable(plan.database);
  const driver = driverFor(major, dialect);
  const client = dialect === 'sqlite' ? undefined : clientFor(major, dialect);
  const scope = new Scope([...NAMES, driver.driver], true);
  const classes = new Classes(plan.layout, scope);
  const mapping = mappingSource(classes, scope, plan.database);
  const script = new Script(scope);
  const steps = new Steps(plan, classes, script, scope);
  const { statements, helpers } = testBody({ plan, classes, script, steps, idiom: idiomOf(scope) });
  const body = [...steps.transactions.opening(), ...statements];

  const bringsDialect = major > 6 && plan.database === 'sqlite';
  const options = {
    driver: new Code(driver.driver),
    ...(plan.database === 'sqlite' ? { dbName: ':memory:' } : { clientUrl: BARE_URL }),
    ...(client && { driverOptions: major > 6 ? CLIENT_OPTIONS : { connection: CLIENT_OPTIONS } }),
    ...(bringsDialect && { driverOptions: new Code("new NodeSqliteDialect(':memory:')") }),
    ...optionsOf(plan),
    ...mapping.options,
  };
  const setUp = [
    `orm = await ${scope.imported('MikroORM')}.init(${literal(options)});`,
    `await orm.schema.${major > 6 ? 'create' : 'createSchema'}();`,
    ...givenRows(plan),
  ];
  const hooks = ['afterAll', 'beforeAll', 'expect', 'test', ...(steps.rollBack ? ['onTestFinished'] : [])];
  const timeout = `, ${TEST_TIMEOUT_MS});`;
  const called = [...steps.variables.helpers(), ...steps.transactions.helpers(), ...helpers];
  const sections = [
    [
      ...clientImports(client),
      importOf(scope.imports, '@mikro-orm/core'),
      importOf([driver.driver, ...(bringsDialect ? ['NodeSqliteDialect'] : [])], driver.package),
      importOf(hooks, 'vitest'),
    ].join('\n'),
    ...zoneDeclaration(plan),
    ...mapping.sections,
    ...urlDeclaration(plan),
    ['let orm: MikroORM;', ...(logsQueries(plan) ? ['const sent: string[] = [];'] : [])].join('\n'),
    block('beforeAll(async () =>', setUp, timeout),
    'afterAll(() => orm?.close(true));',
    block(`test(${literal(plan.title)}, async () =>`, body, timeout),
    ...called,
    ...clientHelper(client),
  ];
  return { sections, mapping: mapping.sections, statements: body, helpers: called };
}

function optionsOf(plan: TestPlan): Options {
  const settings = settingsOf(plan, RESERVED);
  const readsComposite = plan.layout.relations.some(
    ({ readOnly, storage }) => readOnly && storage.kind === 'column' && storage.columns.length > 1,
  );
  return {
    ...settingOptions(plan.layout),
    ...settings,
    ...(readsComposite && {
      discovery: { ...(settings.discovery as Options | undefined), checkNonPersistentCompositeProps: false },
    }),
    ...(logsQueries(plan) && {
      debug: ['query'],
      colors: false,
      logger: new Code('(sql) => sent.push(sql)'),
    }),
  };
}

function givenRows(plan: TestPlan): string[] {
  const inserts = (...context: string[]): string[] =>
    plan.given.map(({ sql, parameters }) => {
      const values = parameters.length > 0 || context.length > 0 ? literal(parameters) : undefined;
      return `await ${call('orm.em.getConnection().execute', literal(sql), values, ...context)};`;
    });
  if (!needsOneConnection(plan)) return inserts();
  return [block('await orm.em.getConnection().transactional(async (trx) =>', inserts("'run'", 'trx'), ');')];
}

function idiomOf(scope: Scope): Idiom {
  return {
    equals: '.toEqual',
    is: '.toBe',
    isDefined: '.toBeDefined()',
    members:
      'relation?.getItems ? (relation.isInitialized() ? relation.getItems() : []) : [relation ?? []].flat()',
    select: 'orm.em.getConnection().execute(sql)',
    // An error at the commit comes from the database client as it is.
    isFromDatabase: () => `error instanceof ${scope.imported('DriverException')} || 'code' in error`,
  };
}
