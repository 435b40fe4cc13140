package flushcheck.protocol;

import java.util.List;
import java.util.Map;
import java.util.Set;

/** The replies of adapters/worker/protocol.ts. A null component is left out of the JSON. */
public sealed interface Reply {
  record Started(
      String reply, int protocol, Orm orm, Map<String, String> settings, Set<String> knownSettings)
      implements Reply {}

  record Mapped(String reply) implements Reply {}

  record Played(
      String reply,
      Failure failure,
      List<Observation> sightings,
      List<String> notes,
      List<String> sql)
      implements Reply {
    public Played {
      notes = notes.isEmpty() ? null : notes;
    }
  }

  record Fault(String reply, String message) implements Reply {}

  record Orm(String name, String version) {}

  record Failure(
      int step, String origin, String type, String message, String code, List<String> stack) {}

  record Observation(
      int step, String object, String property, List<String> members, List<String> twins) {
    public Observation {
      twins = twins.isEmpty() ? null : twins;
    }
  }
}
