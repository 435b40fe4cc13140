/** Writes the class through which a test reaches its database without the provider. */
import type { ReproDatabase } from '../../../../repro/plan.js';
import { block, calls, indent, paragraphs } from '../java/syntax.js';
import type { Subject } from '../subject.js';

const EMBEDDED_LOGIN = `private static final String USER = "sa";
private static final String PASSWORD = "sa";`;

function server(scheme: string, example: string): string {
  return `private static final String URL;
private static final String USER;
private static final String PASSWORD;

static {
  String url = Objects.toString(System.getenv("DATABASE_URL"), "");
  if (!url.matches("[a-z]+://[^/@]+@[^@]+")) {
    throw new IllegalStateException("Set DATABASE_URL to ${example}://USER:PASSWORD@HOST:PORT/DATABASE");
  }
  String[] login = url.substring(url.indexOf("://") + 3, url.indexOf('@')).split(":", 2);
  URL = "jdbc:${scheme}://" + url.substring(url.indexOf('@') + 1);
  USER = decode(login[0]);
  PASSWORD = login.length > 1 ? decode(login[1]) : "";
}

private static String decode(String text) {
  return URLDecoder.decode(text.replace("+", "%2B"), StandardCharsets.UTF_8);
}`;
}

const ADDRESSES: Record<ReproDatabase, string> = {
  h2: `private static final String URL =
    "jdbc:h2:mem:repro;DB_CLOSE_DELAY=-1;CASE_INSENSITIVE_IDENTIFIERS=TRUE";
${EMBEDDED_LOGIN}`,
  sqlite: `private static final String URL = "jdbc:sqlite:" + emptyFile() + "?foreign_keys=true";
${EMBEDDED_LOGIN}

private static File emptyFile() {
  try {
    File file = File.createTempFile("repro", ".db");
    file.deleteOnExit();
    return file;
  } catch (IOException failure) {
    throw new UncheckedIOException(failure);
  }
}`,
  postgres: server('postgresql', 'postgres'),
  mariadb: server('mariadb', 'mariadb'),
  mysql: server('mariadb', 'mysql'),
};

const STANDARD_VIOLATION = 'String.valueOf(failure.getSQLState()).startsWith("23")';
const MYSQL_VIOLATION = `${STANDARD_VIOLATION}\n    || failure.getErrorCode() == 1364; // a required column got no value`;
const VIOLATIONS: Record<ReproDatabase, string> = {
  h2: `${STANDARD_VIOLATION};`,
  postgres: `${STANDARD_VIOLATION};`,
  sqlite: 'failure.getErrorCode() == 19; // SQLITE_CONSTRAINT',
  mariadb: MYSQL_VIOLATION,
  mysql: MYSQL_VIOLATION,
};

const CONNECT = `static Connection connect() throws SQLException {
  return DriverManager.getConnection(URL, USER, PASSWORD);
}

/** The test's own connection, which therefore sees only what the provider has committed. */
private static PreparedStatement prepare(String sql) throws SQLException {
  if (connection == null) {
    connection = connect();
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

export function databaseClass({ plan, vendor }: Subject, test: string): string {
  const login = ['url', 'user', 'password'].map(
    (key) => `"${vendor.namespace}.jdbc.${key}", ${key.toUpperCase()}`,
  );
  const optional = {
    execute: EXECUTE,
    rows: ROWS,
    isConstraintViolation: block('static boolean isConstraintViolation(SQLException failure)', [
      `return ${VIOLATIONS[plan.database]}`,
    ]),
  };
  return block(
    '/** Plain JDBC, for the rows that the test starts from and ends with. */\nfinal class Database',
    [
      paragraphs([
        `private static Connection connection;\n${ADDRESSES[plan.database]}`,
        'private Database() {}',
        block('static Map<String, String> properties()', [
          `return Map.of(\n${indent(login.join(',\n'), 4)});`,
        ]),
        ...Object.entries(optional).map(([name, text]) => (calls(test, name) ? text : '')),
        CONNECT,
      ]),
    ],
  );
}
