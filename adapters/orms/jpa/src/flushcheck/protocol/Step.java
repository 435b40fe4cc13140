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
    String value,
    String member,
    String to,
    List<String> members,
    String from,
    String fromProperty,
    boolean unmodifiable,
    boolean unchecked,
    Each each,
    Boolean commit) {

  public Step {
    values = values == null ? Map.of() : values;
    with = with == null ? List.of() : with;
    eager = eager == null ? List.of() : eager;
    commit = commit == null || commit;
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
    FLUSH,
    ROLLBACK,
    REOPEN
  }

  public enum Each {
    DROP,
    UNLINK
  }
}
