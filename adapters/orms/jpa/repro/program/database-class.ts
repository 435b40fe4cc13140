/** Writes the class through which a test reaches its database without the provider. */

import { paragraphs } from '../../../../../base/text.js';
import type { Dialect } from '../../../../worker/protocol.js';
import { block, calls } from '../../java/syntax.js';
import type { Subject } from '../subject.js';
import { dataSourceMethods } from './data-source.js';

const STANDARD_VIOLATION = 'String.valueOf(failure.getSQLState()).startsWith("23")';
const MYSQL_VIOLATION = `${STANDARD_VIOLATION}\n    || failure.getErrorCode() == 1364; // a required column got no value`;
const VIOLATIONS: Record<Dialect, string> = {
  h2: `${STANDARD_VIOLATION};`,
  postgres: `${STANDARD_VIOLATION};`,
  sqlite: 'failure.getErrorCode() == 19; // SQLITE_CONSTRAINT',
  mariadb: MYSQL_VIOLATION,
  mysql: MYSQL_VIOLATION,
};

const PREPARE = `/** On the test's own connection, which sees only what the provider has committed. */
private static PreparedStatement prepare(String sql) throws SQLException {
  if (connection == null) {
    connection = source().getConnection();
  }
  return connection.prepareStatement(sql);
}`;

const EXECUTE = `static void execute(String sql, String... parameters) {
  try (PreparedStatement statement = prepare(sql)) {
    for (int index = 0; index < parameters.length; index++) {
      statement.setString(index + 1, parameters[index]);
    }
    statement.execute();
  } catch (SQLException failure) {
    throw new IllegalStateException(sql, failure);
  }
}`;

const ROWS = `static List<List<String>> rows(String sql) {
  try (PreparedStatement statement = prepare(sql);
      ResultSet results = statement.executeQuery()) {
    List<List<String>> rows = new ArrayList<>();
    while (results.next()) {
      List<String> row = new ArrayList<>();
      for (int column = 1; column <= results.getMetaData().getColumnCount(); column++) {
        row.add(results.getString(column));
      }
      rows.add(row);
    }
    return rows;
  } catch (SQLException failure) {
    throw new IllegalStateException(sql, failure);
  }
}`;

export function databaseClass(subject: Subject, test: string): string {
  const optional = {
    execute: EXECUTE,
    rows: ROWS,
    isConstraintViolation: block('static boolean isConstraintViolation(SQLException failure)', [
      `return ${VIOLATIONS[subject.plan.database]}`,
    ]),
  };
  return block(
    '/** Plain JDBC, for the rows that the test starts from and ends with. */\nfinal class Database',
    [
      paragraphs([
        'private static Connection connection;',
        'private Database() {}',
        dataSourceMethods(subject),
        ...Object.entries(optional).map(([name, text]) => (calls(test, name) ? text : '')),
        PREPARE,
      ]),
    ],
  );
}
