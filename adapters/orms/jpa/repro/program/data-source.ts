/**
 * Writes the driver's own DataSource. A provider then never sees the password, which it might log, and which
 * EclipseLink would try to decrypt.
 */
import { paragraphs } from '../../../../../base/text.js';
import { block } from '../../java/syntax.js';
import type { Subject } from '../subject.js';

const HEAD = 'static DataSource source() throws SQLException';

const EMPTY_FILE = `private static final File FILE = emptyFile();

private static File emptyFile() {
  try {
    File file = File.createTempFile("repro", ".db");
    file.deleteOnExit();
    return file;
  } catch (IOException failure) {
    throw new UncheckedIOException(failure);
  }
}`;

const DECODE = block('private static String decode(String text)', [
  'return URLDecoder.decode(text.replace("+", "%2B"), StandardCharsets.UTF_8);',
]);

function sourceOf(type: string, url: string): string[] {
  return [`${type} source = new ${type}();`, `source.setUrl(${url});`];
}

function h2({ vendor, plan }: Subject): string {
  // EclipseLink declares and reads an identity as H2 1.4 did.
  const isLegacy =
    vendor.name === 'eclipselink' && plan.layout.entities.some(({ key }) => key === 'generated');
  const options = `DB_CLOSE_DELAY=-1;CASE_INSENSITIVE_IDENTIFIERS=TRUE${isLegacy ? ';MODE=LEGACY' : ''}`;
  return block(HEAD, [...sourceOf('JdbcDataSource', `"jdbc:h2:mem:repro;${options}"`), 'return source;']);
}

function sqlite(): string {
  const source = sourceOf('SQLiteDataSource', '"jdbc:sqlite:" + FILE');
  return paragraphs([
    EMPTY_FILE,
    block(HEAD, [...source, 'source.setEnforceForeignKeys(true);', 'return source;']),
  ]);
}

function server(database: string, type: string, scheme: string): string {
  const method = block(HEAD, [
    'String url = Objects.toString(System.getenv("DATABASE_URL"), "");',
    block('if (!url.matches("[a-z]+://[^/@]+@[^@]+"))', [
      `throw new SQLException("Set DATABASE_URL to ${database}://USER:PASSWORD@HOST:PORT/DATABASE");`,
    ]),
    `String[] login = url.substring(url.indexOf("://") + 3, url.indexOf('@')).split(":", 2);`,
    ...sourceOf(type, `"jdbc:${scheme}://" + url.substring(url.indexOf('@') + 1)`),
    'source.setUser(decode(login[0]));',
    'source.setPassword(login.length > 1 ? decode(login[1]) : "");',
    'return source;',
  ]);
  return paragraphs([method, DECODE]);
}

export function dataSourceMethods(subject: Subject): string {
  const { database } = subject.plan;
  switch (database) {
    case 'h2':
      return h2(subject);
    case 'sqlite':
      return sqlite();
    case 'postgres':
      return server(database, 'PGSimpleDataSource', 'postgresql');
    case 'mariadb':
    case 'mysql':
      return server(database, 'MariaDbDataSource', 'mariadb');
  }
}
