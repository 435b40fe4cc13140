package flushcheck.jdbc;

import flushcheck.protocol.WorkerFault;
import java.sql.SQLException;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Remembers that the server or the way to it failed. What a provider throws does not show this:
 * Hibernate's `find` returns null on a lost connection, and EclipseLink silently tries another.
 */
final class Outages {
  /** SQLSTATEs: connection exception, insufficient resources, shutdown and system error. */
  private static final Pattern STATES = Pattern.compile("(08(?!P01)|53|57P|58).*");

  /** MariaDB's shutdown and killed connection, and H2's broken one. Their SQLSTATEs say less. */
  private static final Set<Integer> NUMBERS = Set.of(1053, 1927, 90067);

  private SQLException first;

  void consider(SQLException failure) {
    String state = Objects.toString(failure.getSQLState(), "");
    if (STATES.matcher(state).matches() || NUMBERS.contains(failure.getErrorCode())) {
      note(failure);
    }
  }

  void note(SQLException outage) {
    if (first == null) {
      first = outage;
    }
  }

  void check() {
    if (first != null) {
      throw new WorkerFault("The database is not available: " + first.getMessage(), first);
    }
  }
}
