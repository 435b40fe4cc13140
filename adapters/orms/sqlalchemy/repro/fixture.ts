/** The fixture that makes the schema and stores the given rows. */
import { portable } from '../../../databases/portable.js';
import type { TestPlan } from '../../../repro/plan.js';
import { block, call, text, tuple } from '../python/syntax.js';
import { forDriver, SERVERS } from './databases.js';

const SQLITE_ENGINE = [
  'url = f"sqlite:///{tmp_path}/test.db"',
  'engine = create_engine(url, connect_args={"isolation_level": None})',
  'event.listen(engine, "connect", lambda dbapi, _: dbapi.execute("PRAGMA foreign_keys = ON"))',
];

/** It follows the given rows, since they may need a pragma that does nothing inside a transaction. */
const SQLITE_BEGIN = [
  '# Left to itself, sqlite3 begins a transaction only at the first write.',
  'event.listen(engine, "begin", lambda connection: connection.exec_driver_sql("BEGIN"))',
];

export function fixture(plan: TestPlan): string {
  const dialect = portable(plan.database);
  const server = dialect === 'sqlite' ? undefined : SERVERS[dialect];
  const engine = server
    ? [
        `url = make_url(os.environ["DATABASE_URL"]).set(drivername="${server.scheme}+${server.driver}")`,
        'engine = create_engine(url)',
      ]
    : SQLITE_ENGINE;
  const inserts = plan.given.map(({ sql, parameters }) =>
    call(
      'connection.exec_driver_sql',
      text(forDriver(plan, sql)),
      ...(parameters.length > 0 ? [tuple(parameters.map(text))] : []),
    ),
  );
  const body = [
    ...engine,
    'Base.registry.configure()',
    'Base.metadata.create_all(engine)',
    ...(inserts.length > 0 ? [block('with engine.begin() as connection', inserts)] : []),
    ...(server ? [] : SQLITE_BEGIN),
    'yield engine',
    'close_all_sessions()',
    'engine.dispose()',
  ];
  return `@pytest.fixture\n${block(`def engine(${server ? '' : 'tmp_path'})`, body)}`;
}
