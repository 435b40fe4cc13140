package flushcheck.jdbc;

import flushcheck.protocol.Database;
import flushcheck.protocol.WorkerFault;
import java.lang.reflect.Method;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.Statement;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import javax.sql.DataSource;

/**
 * The connections that every mapping shares. Unlike a stock pool it can take back what a failed
 * provider never returned, so that no lock outlasts a case.
 */
public final class ConnectionPool {
  private final Database database;
  private final SqlLog log;
  private final Outages outages = new Outages();
  private final Deque<Connection> idle = new ArrayDeque<>();
  private final List<Lease> leases = new ArrayList<>();

  /** Connects at once, so that `start` reports a database that is out of reach. */
  public ConnectionPool(Database database, SqlLog log) {
    this.database = database;
    this.log = log;
    try {
      idle.push(connect());
    } catch (SQLException refusal) {
      checkAvailable();
    }
  }

  /** Runs a statement of the worker's own, outside the log. */
  public void execute(String sql) {
    try (Statement statement = idle.element().createStatement()) {
      statement.execute(sql);
    } catch (SQLException refusal) {
      throw new WorkerFault("The database refused " + sql + ": " + refusal.getMessage(), refusal);
    }
  }

  /** Throws a fault if the database has been out of reach, whether or not the provider noticed. */
  public void checkAvailable() {
    outages.check();
  }

  public Connection getConnection() throws SQLException {
    Lease lease = new Lease(idle.isEmpty() ? connect() : idle.pop(), this, log, outages);
    leases.add(lease);
    return lease.proxy(Connection.class);
  }

  /** The pool as a provider takes it. Logs, timeouts and wrappers are nothing to it. */
  public DataSource dataSource() {
    return new Interceptor(outages) {
      @Override
      Object intercept(Object proxy, Method method, Object[] args) throws SQLException {
        return switch (method.getName()) {
          case "getConnection" -> getConnection();
          case "getLoginTimeout" -> 0;
          case "isWrapperFor" -> false;
          case "unwrap", "getParentLogger" -> throw new SQLFeatureNotSupportedException();
          default -> null;
        };
      }
    }.proxy(DataSource.class);
  }

  /** Rolls back and takes back every connection that is still lent. */
  public void reclaim() {
    List.copyOf(leases).forEach(this::takeBack);
  }

  void takeBack(Lease lease) {
    leases.remove(lease);
    Connection connection = lease.end();
    try {
      if (!connection.getAutoCommit()) {
        connection.rollback();
        connection.setAutoCommit(true);
      }
      idle.push(connection);
    } catch (SQLException lost) {
      outages.note(lost);
    }
  }

  private Connection connect() throws SQLException {
    try {
      return Connector.open(database);
    } catch (SQLException refusal) {
      outages.note(refusal);
      throw refusal;
    }
  }
}
