package flushcheck.jdbc;

import flushcheck.protocol.Database;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Properties;

/** Opens physical connections. Credentials go in properties, since errors quote the URL. */
final class Connector {
  private static final String KEY_REFUSAL =
      "Without TLS, this account needs the server's public key. Add sslmode=verify-full or"
          + " sslmode=require to the URL, or else allowPublicKeyRetrieval=true.";

  private Connector() {}

  static Connection open(Database database) throws SQLException {
    return switch (database.dialect()) {
      case SQLITE -> sqlite(database);
      case H2 -> h2(database);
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

  private static Connection h2(Database database) throws SQLException {
    String url = "jdbc:h2:tcp://" + database.host() + ":" + database.port() + "/mem:";
    return DriverManager.getConnection(url + database.database(), login(database));
  }

  private static Connection postgres(Database database) throws SQLException {
    Properties properties = login(database);
    properties.setProperty("sslmode", sslMode(database, "require"));
    if (database.caFile() != null) {
      properties.setProperty("sslrootcert", database.caFile());
    } else if (database.tls() == Database.Tls.VERIFY) {
      // The driver would otherwise look for ~/.postgresql/root.crt, not in the JVM's trust store.
      properties.setProperty("sslfactory", "org.postgresql.ssl.DefaultJavaSSLFactory");
    }
    // A statement prepared on the server would outlive the tables of its mapping.
    properties.setProperty("prepareThreshold", "0");
    return DriverManager.getConnection(url("postgresql", database), properties);
  }

  private static Connection mariadb(Database database) throws SQLException {
    Properties properties = login(database);
    properties.setProperty("sslMode", sslMode(database, "trust"));
    if (database.caFile() != null) {
      properties.setProperty("serverSslCert", database.caFile());
    }
    if (database.allowPublicKeyRetrieval()) {
      properties.setProperty("allowPublicKeyRetrieval", "true");
    }
    try {
      return DriverManager.getConnection(url("mariadb", database), properties);
    } catch (SQLException failure) {
      if (!String.valueOf(failure.getMessage()).contains("RSA public key is not available")) {
        throw failure;
      }
      // The driver's own advice names an option that a flushcheck URL does not have.
      throw new SQLException(KEY_REFUSAL, failure.getSQLState());
    }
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
      case VERIFY -> database.skipHostCheck() ? "verify-ca" : "verify-full";
    };
  }

  private static String url(String scheme, Database database) {
    String host = database.host().contains(":") ? "[" + database.host() + "]" : database.host();
    return "jdbc:" + scheme + "://" + host + ":" + database.port() + "/" + database.database();
  }
}
