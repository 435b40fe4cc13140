/** The JDBC wrapper of a test that asserts what was sent. */

export const SQL_LOG_CLASS = String.raw`/** A data source that notes each statement as it is executed. */
final class SqlLog {
  private static final List<String> SENT = new ArrayList<>();

  private SqlLog() {}

  static Object watching(DataSource source) {
    return watch(DataSource.class, source, null);
  }

  static void clear() {
    SENT.clear();
  }

  static List<String> writesTo(List<String> tables) {
    String write =
        "(?is)\\s*(insert into|update|delete from)\\s+\\W?(" + String.join("|", tables) + ")\\b.*";
    return SENT.stream().filter(sql -> sql.matches(write)).toList();
  }

  private static Object watch(Class<?> type, Object target, String prepared) {
    return Proxy.newProxyInstance(
        SqlLog.class.getClassLoader(),
        new Class<?>[] {type},
        (proxy, method, args) -> {
          if (method.getName().equals("equals")) {
            return proxy == args[0];
          }
          String sql = args != null && args[0] instanceof String text ? text : prepared;
          if (sql != null && method.getName().matches("execute.*|addBatch")) {
            SENT.add(sql);
          }
          try {
            Object result = method.invoke(target, args);
            boolean leadsToSql = result instanceof Connection || result instanceof Statement;
            return leadsToSql ? watch(method.getReturnType(), result, sql) : result;
          } catch (InvocationTargetException wrapped) {
            throw wrapped.getCause();
          }
        });
  }
}`;
