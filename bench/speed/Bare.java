package flushcheck;

import static java.nio.charset.StandardCharsets.UTF_8;

import flushcheck.jdbc.ConnectionPool;
import flushcheck.jdbc.SqlLog;
import flushcheck.protocol.Request;
import flushcheck.protocol.WorkerFault;
import java.io.InputStreamReader;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.logging.LogManager;

/** Plays a tape on a JPA provider in one process, and prints the seconds. */
public final class Bare {
  private record Entry(List<String> sql, Request request) {}

  private record Input(Request start, List<Entry> tape) {}

  private Bare() {}

  public static void main(String[] args) throws ReflectiveOperationException, SQLException {
    LogManager.getLogManager().reset();
    Input input = Request.JSON.fromJson(new InputStreamReader(System.in, UTF_8), Input.class);
    SqlLog log = new SqlLog();
    Connection connection = new ConnectionPool(input.start().connection(), log).getConnection();
    Worker worker = new Worker(args[0], args[1]);
    worker.start(input.start());
    int strays = 0;
    long began = System.nanoTime();
    for (Entry entry : input.tape()) {
      if (entry.sql() != null) {
        execute(connection, entry.sql());
        log.clear();
      } else if (entry.request().command().equals("map")) {
        worker.map(entry.request().source());
      } else {
        try {
          worker.play(entry.request().first(), entry.request().steps());
        } catch (WorkerFault fault) {
          // A case that fails only here leaves its later steps with nothing to play on.
          if (++strays > input.tape().size() / 200) {
            throw fault;
          }
        }
      }
    }
    System.out.println((System.nanoTime() - began) / 1e9);
    System.exit(0);
  }

  /** Both drivers take several statements at once in this way. */
  private static void execute(Connection connection, List<String> statements) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      String script = String.join(";\n", statements);
      if (connection.getMetaData().getURL().startsWith("jdbc:sqlite")) {
        statement.executeUpdate(script);
      } else {
        statement.execute(script);
      }
    }
  }
}
