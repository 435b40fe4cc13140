package flushcheck.h2;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.concurrent.atomic.AtomicLong;
import org.h2.api.Trigger;

/** Records each row write in the writer's own transaction. H2's triggers are Java classes. */
public final class Audit implements Trigger {
  /** An identity column would change the last key that H2 tells the provider. */
  private static final AtomicLong PLACE = new AtomicLong();

  private String table;

  @Override
  public void init(
      Connection connection,
      String schema,
      String trigger,
      String table,
      boolean before,
      int type) {
    this.table = table;
  }

  @Override
  public void fire(Connection connection, Object[] oldRow, Object[] newRow) throws SQLException {
    try (PreparedStatement record =
        connection.prepareStatement("INSERT INTO _writes VALUES (?, ?, ?)")) {
      record.setLong(1, PLACE.incrementAndGet());
      record.setString(2, oldRow == null ? "insert" : newRow == null ? "delete" : "update");
      record.setString(3, table);
      record.executeUpdate();
    }
  }
}
