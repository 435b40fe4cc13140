package flushcheck.jdbc;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** The statements of one request, for people to read. */
public final class SqlLog {
  /** A provider that loops must not exhaust the heap before it is seen to hang. */
  private static final int LIMIT = 10_000;

  private static final Pattern LINE_BREAK = Pattern.compile("\\s*\\n\\s*");

  private final List<String> statements = new ArrayList<>();

  public void clear() {
    statements.clear();
  }

  public List<String> statements() {
    return List.copyOf(statements);
  }

  void add(String sql) {
    if (statements.size() < LIMIT) {
      statements.add(sql);
    }
  }

  /** No identifier holds a question mark, and providers bind all text, so each is a parameter. */
  static String inline(String sql, Map<Integer, Object> parameters) {
    String[] parts = LINE_BREAK.matcher(sql).replaceAll(" ").split("\\?", -1);
    StringBuilder text = new StringBuilder(parts[0]);
    for (int position = 1; position < parts.length; position++) {
      text.append(parameters.containsKey(position) ? literal(parameters.get(position)) : "?");
      text.append(parts[position]);
    }
    return text.toString();
  }

  private static String literal(Object value) {
    if (value == null) {
      return "NULL";
    }
    if (value instanceof Number || value instanceof Boolean) {
      return value.toString();
    }
    if (value instanceof byte[] bytes) {
      return "X'" + HexFormat.of().formatHex(bytes) + "'";
    }
    return "'" + value.toString().replace("'", "''") + "'";
  }
}
