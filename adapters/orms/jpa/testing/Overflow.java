import flushcheck.jdbc.ConnectionPool;
import flushcheck.jdbc.SqlLog;
import flushcheck.play.Failures;
import flushcheck.protocol.Database;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import org.h2.tools.Server;

/**
 * Recurses as a provider does, with a query every few frames, and prints how each overflow ends.
 */
public final class Overflow {
  private Overflow() {}

  public static void main(String[] args) throws SQLException {
    int port =
        Server.createTcpServer("-tcpPort", "0", "-ifNotExists", "-tcpDaemon").start().getPort();
    Database database =
        new Database(
            Database.Dialect.H2,
            null,
            "127.0.0.1",
            port,
            "sa",
            "",
            "test",
            null,
            null,
            false,
            false);
    ConnectionPool pool = new ConnectionPool(database, new SqlLog());
    for (int gap = 20; gap < 60; gap++) {
      Connection connection = pool.getConnection();
      connection.setAutoCommit(false);
      try {
        descend(connection, gap, 0);
      } catch (SQLException | StackOverflowError thrown) {
        pool.reclaim();
        pool.checkAvailable();
        System.out.println(Failures.classify(0, thrown).origin());
      }
    }
  }

  private static void descend(Connection connection, int gap, int depth) throws SQLException {
    if (depth % gap == 0) {
      try (PreparedStatement statement = connection.prepareStatement("select 1, 'abc'")) {
        statement.executeQuery().next();
      }
    }
    descend(connection, gap, depth + 1);
  }
}
