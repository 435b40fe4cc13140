package flushcheck.jdbc;

import flushcheck.protocol.Database;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Properties;

/** Opens physical connections. Credentials go in properties, since errors quote the URL. */
final class Connector {
  private Connector() {}

  static Connection open(Database database) throws SQLException {
    return switch (database.dialect()) {
      case SQLITE -> sqlite(database);
      case POSTGRES -> postgres(database);
      case MARIADB, MYSQL -> mariadb(database);
    };
  }

  private static Connection sqlite(Database database) throws SQLException {
    Properties properties = new Properties();
    properties.setProperty("foreign_keys", "true");
    properties.setProperty("synchronous", "OFF");
    properties.setProperty("busy_timeout", "5000");
    return DriverManager.getConnection("jdbc:sqlite:" + database.file(), properties);
  }

  private static Connection postgres(Database database) throws SQLException {
    Properties properties = login(database);
    properties.setProperty("sslmode", sslMode(database, "require"));
    // The driver would otherwise look for ~/.postgresql/root.crt, and not in the JVM's trust store.
    if (database.tls() == Database.Tls.VERIFY) {
      properties.setProperty("sslfactory", "org.postgresql.ssl.DefaultJavaSSLFactory");
    }
    // A statement prepared on the server would outlive the tables of its mapping.
    properties.setProperty("prepareThreshold", "0");
    return DriverManager.getConnection(url("postgresql", database), properties);
  }

  private static Connection mariadb(Database database) throws SQLException {
    Properties properties = login(database);
    properties.setProperty("sslMode", sslMode(database, "trust"));
    if (database.allowPublicKeyRetrieval()) {
      properties.setProperty("allowPublicKeyRetrieval", "true");
    }
    return DriverManager.getConnection(url("mariadb", database), properties);
  }

  private static Properties login(Database database) {
    Properties properties = new Properties();
    properties.setProperty("user", database.user());
    properties.setProperty("password", database.password());
    return properties;
  }

  private static String sslMode(Database database, String unverified) {
    return switch (database.tls()) {
      case OFF -> "disable";
      case REQUIRE -> unverified;
      case VERIFY -> "verify-full";
    };
  }

  private static String url(String scheme, Database database) {
    String host = database.host().contains(":") ? "[" + database.host() + "]" : database.host();
    return "jdbc:" + scheme + "://" + host + ":" + database.port() + "/" + database.database();
  }
}
