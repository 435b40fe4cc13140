package flushcheck.h2;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.Socket;
import java.security.MessageDigest;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * One connection of the harness, which has no JDBC. It takes a login and then SQL, as lines of
 * JSON.
 */
record Bridge(Socket socket, String password) implements Runnable {
  private static final Gson JSON = new GsonBuilder().serializeNulls().create();

  /** Providers quote some names and not others, and the harness's tables must answer to both. */
  private static final String OPTIONS = ";DB_CLOSE_DELAY=-1;CASE_INSENSITIVE_IDENTIFIERS=TRUE";

  private record Login(String user, String password, String database, boolean create) {}

  private record Request(List<String> statements, List<String> parameters) {}

  @Override
  public void run() {
    try (socket) {
      socket.setTcpNoDelay(true);
      BufferedReader lines =
          new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
      try (Connection connection = open(JSON.fromJson(lines.readLine(), Login.class))) {
        send(Map.of("results", List.of()));
        for (String line = lines.readLine(); line != null; line = lines.readLine()) {
          send(answer(connection, JSON.fromJson(line, Request.class)));
        }
      } catch (SQLException refusal) {
        send(failure(refusal));
      }
    } catch (IOException hungUp) {
      // The harness learns of it from the closed socket.
    }
  }

  private Connection open(Login login) throws SQLException {
    if (!MessageDigest.isEqual(password.getBytes(UTF_8), login.password().getBytes(UTF_8))) {
      throw new SQLException("Wrong password", "28000");
    }
    String url = "jdbc:h2:mem:" + login.database() + OPTIONS + ";IFEXISTS=" + !login.create();
    return DriverManager.getConnection(url, login.user(), password);
  }

  private static Map<String, Object> answer(Connection connection, Request request) {
    List<Object> results = new ArrayList<>();
    try {
      for (String sql : request.statements()) {
        results.add(execute(connection, sql, request.parameters()));
      }
      return Map.of("results", results);
    } catch (SQLException refusal) {
      return failure(refusal);
    }
  }

  private static List<Map<String, Object>> execute(
      Connection connection, String sql, List<String> parameters) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      for (int index = 0; index < parameters.size(); index++) {
        statement.setString(index + 1, parameters.get(index));
      }
      return statement.execute() ? rowsOf(statement.getResultSet()) : List.of();
    }
  }

  private static List<Map<String, Object>> rowsOf(ResultSet results) throws SQLException {
    ResultSetMetaData columns = results.getMetaData();
    List<Map<String, Object>> rows = new ArrayList<>();
    while (results.next()) {
      Map<String, Object> row = new LinkedHashMap<>();
      for (int column = 1; column <= columns.getColumnCount(); column++) {
        row.put(columns.getColumnLabel(column), results.getObject(column));
      }
      rows.add(row);
    }
    return rows;
  }

  private static Map<String, Object> failure(SQLException refusal) {
    return Map.of(
        "error",
        Map.of("code", String.valueOf(refusal.getSQLState()), "message", refusal.getMessage()));
  }

  private void send(Map<String, Object> reply) throws IOException {
    socket.getOutputStream().write((JSON.toJson(reply) + "\n").getBytes(UTF_8));
  }
}
