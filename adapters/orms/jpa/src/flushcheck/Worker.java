package flushcheck;

import com.google.gson.reflect.TypeToken;
import flushcheck.jdbc.ConnectionPool;
import flushcheck.jdbc.SqlLog;
import flushcheck.play.Player;
import flushcheck.protocol.Mapping;
import flushcheck.protocol.Reply;
import flushcheck.protocol.Request;
import flushcheck.protocol.Step;
import flushcheck.protocol.WorkerFault;
import flushcheck.provider.Provider;
import flushcheck.unit.Unit;
import flushcheck.unit.Units;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** The commands of the protocol, and what lasts from one to the next. */
final class Worker {
  private static final int PROTOCOL = 1;

  private final String providerName;
  private final String defaults;
  private final SqlLog log = new SqlLog();
  private final CountedUuids uuids = CountedUuids.install();
  private ConnectionPool pool;
  private Units units;
  private Unit unit;
  private Player player;

  Worker(String providerName, String defaults) {
    this.providerName = providerName;
    this.defaults = defaults;
  }

  Reply start(Request request) throws ReflectiveOperationException {
    if (request.protocol() != PROTOCOL) {
      throw new WorkerFault("This worker speaks protocol " + PROTOCOL);
    }
    Provider provider = Provider.named(providerName);
    Map<String, String> properties =
        Request.JSON.fromJson(defaults, new TypeToken<TreeMap<String, String>>() {});
    pool = new ConnectionPool(request.connection(), log);
    provider.modeStatements(request.connection()).forEach(pool::execute);
    units = new Units(provider, Map.copyOf(properties), request.settings(), pool.dataSource());
    properties.putAll(request.settings());

    // Finding the names takes a moment, and only the user's settings are checked against them.
    Set<String> known = request.settings().isEmpty() ? null : provider.knownSettings();
    Reply.Orm orm = new Reply.Orm(providerName, provider.version());
    return new Reply.Started("started", PROTOCOL, orm, properties, known);
  }

  Reply map(Mapping mapping) {
    if (units == null) {
      throw new WorkerFault("\"map\" came before \"start\"");
    }
    endCase();
    unit = null;
    try {
      unit = units.open(mapping);
    } finally {
      // A provider that cannot read the database's metadata complains of something else.
      pool.checkAvailable();
    }
    return new Reply.Mapped("mapped");
  }

  Reply play(boolean first, List<Step> steps) {
    if (unit == null) {
      throw new WorkerFault("\"play\" came before \"map\"");
    }
    if (first || player == null) {
      endCase();
      uuids.restart();
      if (unit.mapping().cached()) {
        unit.factory().getCache().evictAll();
      }
      player = new Player(unit, pool);
    }
    log.clear();
    unit.notes().clear();
    Player.Outcome outcome = uuids.during(() -> player.play(steps));
    pool.checkAvailable();
    return new Reply.Played(
        "played", outcome.failure(), outcome.sightings(), unit.notes().taken(), log.statements());
  }

  private void endCase() {
    if (player != null) {
      player.abandon();
      player = null;
    }
  }
}
