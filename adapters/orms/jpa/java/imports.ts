/** The types that a project may name, and the imports that a file therefore needs. */
import { paragraphs, words } from '../../../../base/text.js';
import { codeOf } from './syntax.js';

export const PACKAGE = 'repro';

/** Simple names, separated by spaces, by their package. */
export type Types = Record<string, string>;

const STANDARD: Types = {
  'java.io': 'File IOException InputStream Serializable UncheckedIOException',
  'java.lang.invoke': 'MethodHandles',
  'java.lang.reflect': 'InvocationTargetException Proxy',
  'java.math': 'BigDecimal',
  'java.net': 'URLDecoder',
  'java.nio.charset': 'StandardCharsets',
  'java.sql': 'Connection PreparedStatement ResultSet SQLException Statement',
  'java.time': 'Instant LocalDate LocalDateTime',
  'java.util': `ArrayList Arrays Collection Collections Comparator ConcurrentModificationException HexFormat
    LinkedHashMap LinkedHashSet List Map NoSuchElementException Objects Optional Set TimeZone`,
  'java.util.function': 'Consumer Function',
  'javax.sql': 'DataSource',
  'org.h2.jdbcx': 'JdbcDataSource',
  'org.hibernate.validator.messageinterpolation': 'ParameterMessageInterpolator',
  'org.mariadb.jdbc': 'MariaDbDataSource',
  'org.postgresql.ds': 'PGSimpleDataSource',
  'org.sqlite': 'SQLiteDataSource',
  'org.junit.jupiter.api': 'AfterAll AfterEach BeforeAll DisplayName Test Timeout',
  'org.junit.platform.launcher': 'LauncherSession LauncherSessionListener',
  'static org.junit.jupiter.api.Assertions': 'assertArrayEquals assertEquals assertNull assertSame fail',
};

const PERSISTENCE = `AttributeConverter Basic Cacheable CascadeType CollectionTable Column ConstraintMode Convert Converter
  DiscriminatorColumn DiscriminatorValue ElementCollection Embeddable Embedded EmbeddedId Entity EntityManager
  EntityManagerFactory EntityGraph EntityNotFoundException EnumType Enumerated FetchType
  FlushModeType ForeignKey GeneratedValue GenerationType Id IdClass Inheritance InheritanceType JoinColumn JoinColumns
  JoinTable LockModeType ManyToMany ManyToOne MapKeyColumn MapsId OneToMany OneToOne OrderColumn Persistence PersistenceException
  PrePersist PreRemove PreUpdate
  PrimaryKeyJoinColumn PrimaryKeyJoinColumns SequenceGenerator Table UniqueConstraint Version`;

const JAVA_LANG = `ArithmeticException ArrayStoreException Boolean Class ClassCastException Comparable Exception
  IllegalStateException IndexOutOfBoundsException Integer Long NegativeArraySizeException NullPointerException Object Override
  ReflectiveOperationException RuntimeException String SuppressWarnings System Throwable`;

export class Imports {
  private readonly homes: Map<string, string>;

  /** A provider's own type wins over a standard one of the same name. */
  constructor(namespace: string, own: Types) {
    const validation = namespace.replace('persistence', 'validation');
    const packages = Object.entries({
      ...STANDARD,
      [namespace]: PERSISTENCE,
      [validation]: 'Valid Validation ValidatorFactory',
      [`${validation}.constraints`]: 'NotNull Size',
      ...own,
    });
    this.homes = new Map(packages.flatMap(([home, names]) => words(names).map((name) => [name, home])));
  }

  /** The names that no class of the project may take. */
  get taken(): string[] {
    return [...this.homes.keys(), ...words(JAVA_LANG)];
  }

  /** A whole source file. */
  file(body: string): string {
    // A method needs an import only where it is called without a receiver.
    const used = new Set(codeOf(body).match(/(?<![.\w])(?:[A-Z]\w*|\w+(?=\())/g));
    const lines = [...used]
      .flatMap((name) => (this.homes.has(name) ? `import ${this.homes.get(name)}.${name};` : []))
      .sort();
    const isStatic = (line: string): boolean => line.startsWith('import static ');
    const groups = [lines.filter(isStatic), lines.filter((line) => !isStatic(line))];
    const parts = [`package ${PACKAGE};`, ...groups.map((group) => group.join('\n')), body];
    return `${paragraphs(parts)}\n`;
  }
}
