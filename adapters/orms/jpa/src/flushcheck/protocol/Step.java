package flushcheck.protocol;

import com.google.gson.JsonElement;
import java.util.List;
import java.util.Map;

/** Any step. What its `op` does not use is null, and so is an `op` that this worker lacks. */
public record Step(
    Op op,
    String object,
    String entity,
    JsonElement key,
    Map<String, JsonElement> values,
    List<String> with,
    List<String> eager,
    String as,
    String property,
    JsonElement value,
    List<JsonElement> at,
    String member,
    String to,
    List<String> members,
    String from,
    String fromProperty,
    boolean unmodifiable,
    boolean unchecked,
    Each each,
    Boolean commit,
    List<Row> rows,
    boolean returning,
    boolean stale,
    List<String> only,
    boolean readOnly,
    boolean refresh,
    boolean byKey,
    Row target,
    Lock mode,
    String sql,
    boolean implicit) {

  public Step {
    with = with == null ? List.of() : with;
    eager = eager == null ? List.of() : eager;
    commit = commit == null || commit;
  }

  /** A row of a direct write. One that a link names has no values and no links. */
  public record Row(
      String object,
      String entity,
      JsonElement key,
      Map<String, JsonElement> values,
      Map<String, List<Row>> links) {}

  /** Null for JSON's null. */
  public static String textOf(JsonElement value) {
    return value.isJsonNull() ? null : value.getAsString();
  }

  public enum Op {
    NEW,
    PERSIST,
    REMOVE,
    MERGE,
    DETACH,
    REFRESH,
    LOAD,
    REFERENCE,
    QUERY,
    ALIAS,
    INSPECT,
    SET,
    ADD,
    DROP,
    EDIT,
    CLEAR,
    REPLACE,
    ASSIGN,
    SHARE,
    ITERATE,
    MUTATE,
    EMBED,
    INSERT,
    UPDATE,
    UPSERT,
    DELETE,
    SOFT_REMOVE,
    LOCK,
    INTERFERE,
    FLUSH,
    ROLLBACK,
    REOPEN
  }

  public enum Lock {
    OPTIMISTIC,
    FORCE_INCREMENT,
    PESSIMISTIC
  }

  public enum Each {
    DROP,
    UNLINK
  }
}
