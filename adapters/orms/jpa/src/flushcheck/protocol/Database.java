package flushcheck.protocol;

import com.google.gson.annotations.SerializedName;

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
    @SerializedName("sqlite")
    SQLITE,
    @SerializedName("h2")
    H2,
    @SerializedName("postgres")
    POSTGRES,
    @SerializedName("mariadb")
    MARIADB,
    @SerializedName("mysql")
    MYSQL
  }

  public enum Tls {
    @SerializedName("off")
    OFF,
    @SerializedName("require")
    REQUIRE,
    @SerializedName("verify")
    VERIFY
  }

  /** A record's own text would show the password. */
  @Override
  public String toString() {
    return dialect.name();
  }
}
