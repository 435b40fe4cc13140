package flushcheck.protocol;

/** Where the tables are: a file for SQLite, and a server otherwise. */
public record Database(
    Dialect dialect,
    String file,
    String host,
    int port,
    String user,
    String password,
    String database,
    Tls tls,
    String caFile,
    boolean skipHostCheck,
    boolean allowPublicKeyRetrieval) {

  public enum Dialect {
    SQLITE,
    H2,
    POSTGRES,
    MARIADB,
    MYSQL
  }

  public enum Tls {
    OFF,
    REQUIRE,
    VERIFY
  }

  /** A record's own text would show the password. */
  @Override
  public String toString() {
    return dialect.name();
  }
}
