/** The mocha file: entities, set-up and one test. */

import { portable } from '../../../databases/portable.js';
import { Classes } from '../../../repro/node/classes.js';
import {
  BARE_URL,
  CLIENT_OPTIONS,
  type Client,
  clientHelper,
  clientImports,
} from '../../../repro/node/client-options.js';
import { assertPlainNames } from '../../../repro/node/plain-names.js';
import type { TestFile } from '../../../repro/node/project.js';
import { Scope } from '../../../repro/node/scope.js';
import { Script } from '../../../repro/node/script.js';
import {
  needsOneConnection,
  settingsOf,
  urlDeclaration,
  zoneDeclaration,
} from '../../../repro/node/set-up.js';
import { block, Code, call, importOf, literal } from '../../../repro/node/source.js';
import { type Idiom, logsQueries, testBody } from '../../../repro/node/test-body.js';
import type { TestPlan } from '../../../repro/plan.js';
import type { Options } from '../api.js';
import { mappingSource, NAMES } from '../mapping/entities.js';
import { RESERVED } from '../options.js';
import { HOLD_HELPER } from './hold.js';
import { Steps } from './steps.js';

export function testFile(plan: TestPlan): TestFile {
  assertPlainNames(plan);
  // Only writing the steps shows whether any row is read twice.
  const plain = draft(plan, false);
  return plain.rereads ? draft(plan, true) : plain;
}

function draft(plan: TestPlan, holds: boolean): TestFile & { rereads: boolean } {
  const scope = new Scope(NAMES, true);
  const classes = new Classes(plan.layout, scope);
  const mapping = mappingSource(classes, scope, portable(plan.database));
  const script = new Script(scope);
  const steps = new Steps(plan, classes, script, holds);
  const body = testBody({ plan, classes, script, steps, idiom: idiomOf(scope) });
  const options = {
    ...connectionOf(plan),
    ...mapping.options,
    synchronize: !reconnects(plan) || undefined,
    ...settingsOf(plan, RESERVED),
    ...(logsQueries(plan) && {
      logger: new Code(
        `Object.assign(new ${scope.imported('SimpleConsoleLogger')}(), { logQuery: (sql: string) => sent.push(sql) })`,
      ),
    }),
  };
  const dataSource = `const dataSource = new ${scope.imported('DataSource')}(${literal(options)});`;
  const statements = [...steps.opening(), ...body.statements];
  const helpers = [...(holds ? [HOLD_HELPER] : []), ...body.helpers];
  const sections = [
    [
      ...clientImports(clientOf(plan)),
      importOf(['expect'], 'chai'),
      importOf(['after', 'before', 'it'], 'mocha'),
      importOf(scope.imports, 'typeorm'),
    ].join('\n'),
    ...zoneDeclaration(plan),
    ...mapping.sections,
    ...urlDeclaration(plan),
    [...(logsQueries(plan) ? ['const sent: string[] = [];'] : []), dataSource].join('\n'),
    block('before(async () =>', setUp(plan), ');'),
    block('after(async () =>', ['if (dataSource.isInitialized) await dataSource.destroy();'], ');'),
    block(`it(${literal(plan.title)}, async () =>`, statements, ');'),
    ...helpers,
    ...clientHelper(clientOf(plan)),
  ];
  return { sections, mapping: mapping.sections, statements, helpers, rereads: steps.reads.rereads };
}

function clientOf({ database }: TestPlan): Client | undefined {
  if (database === 'sqlite') return undefined;
  return database === 'postgres' ? 'pg' : 'mysql2';
}

/** After an upsert TypeORM reads SQLite's last insert id, which the given rows must not have set. */
function reconnects({ database, given, layout, steps }: TestPlan): boolean {
  const generatesKeys = layout.entities.some(({ key }) => key === 'generated');
  return (
    database === 'sqlite' && given.length > 0 && generatesKeys && steps.some(({ op }) => op === 'upsert')
  );
}

function setUp(plan: TestPlan): string[] {
  const connect = 'await dataSource.initialize();';
  if (!reconnects(plan)) return [connect, ...givenRows(plan)];
  return [
    connect,
    'await dataSource.synchronize(true);',
    ...givenRows(plan),
    '// A new connection has inserted no row yet.',
    'await dataSource.destroy();',
    connect,
  ];
}

function connectionOf(plan: TestPlan): Options {
  const { database, layout } = plan;
  if (database === 'sqlite')
    return { type: 'better-sqlite3', database: reconnects(plan) ? 'test.sqlite' : ':memory:' };
  const makesUuids = database === 'postgres' && layout.entities.some(({ key }) => key === 'uuid');
  return {
    type: database,
    url: BARE_URL,
    extra: CLIENT_OPTIONS,
    // This one's function is built in, so nothing has to be installed.
    ...(makesUuids && { uuidExtension: 'pgcrypto', installExtensions: false }),
  };
}

function givenRows(plan: TestPlan): string[] {
  const inserts = (receiver: string): string[] =>
    plan.given.map(({ sql, parameters }) => {
      let count = 0;
      const text = plan.database === 'postgres' ? sql.replaceAll('?', () => `$${++count}`) : sql;
      const values = parameters.length > 0 ? literal(parameters) : undefined;
      return `await ${call(`${receiver}.query`, literal(text), values)};`;
    });
  if (!needsOneConnection(plan)) return inserts('dataSource');
  return [block('await dataSource.transaction(async (manager) =>', inserts('manager'), ');')];
}

function idiomOf(scope: Scope): Idiom {
  return {
    equals: '.to.deep.equal',
    is: '.to.equal',
    isDefined: '.to.not.equal(undefined)',
    members: '[relation ?? []].flat()',
    select: 'dataSource.query(sql)',
    isFromDatabase: () => `error instanceof ${scope.imported('QueryFailedError')}`,
  };
}
