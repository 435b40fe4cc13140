package flushcheck.protocol;

import java.util.List;
import java.util.Map;
import java.util.Set;

/** The replies of adapters/worker/protocol.ts. A null component is left out of the JSON. */
public sealed interface Reply {
  record Started(
      String reply, int protocol, Orm orm, Map<String, String> settings, Set<String> knownSettings)
      implements Reply {
    public Started(int protocol, Orm orm, Map<String, String> settings, Set<String> knownSettings) {
      this("started", protocol, orm, settings, knownSettings);
    }
  }

  record Mapped(String reply) implements Reply {
    public Mapped() {
      this("mapped");
    }
  }

  record Played(
      String reply, Failure failure, List<Observation> sightings, List<String> notes, List<String> sql)
      implements Reply {
    public Played(Failure failure, List<Observation> sightings, List<String> notes, List<String> sql) {
      this("played", failure, sightings, notes.isEmpty() ? null : notes, sql);
    }
  }

  record Fault(String reply, String message) implements Reply {
    public Fault(String message) {
      this("error", message);
    }
  }

  record Orm(String name, String version) {}

  record Failure(int step, String origin, String type, String message, String code) {}

  record Observation(
      int step, String object, String property, List<String> members, List<String> twins) {
    public Observation {
      twins = twins.isEmpty() ? null : twins;
    }
  }
}
