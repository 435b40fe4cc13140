package flushcheck.provider;

import flushcheck.protocol.Database;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** EclipseLink with its entities woven as they load. */
final class EclipseLink implements Provider {
  private static final String WEAVING = "eclipselink.weaving";

  @Override
  public String version() {
    return (String) Api.of("org.eclipse.persistence.Version").call(null, "getVersion");
  }

  @Override
  public List<Enhancement> enhancements(Map<String, String> properties) {
    String weaving = properties.get(WEAVING);
    // `static` says that a build has woven the classes, and no build comes before the worker.
    if (!weaving.equalsIgnoreCase("static") && !Enhancement.isOn(WEAVING, properties)) {
      return List.of();
    }
    return List.of(
        new Enhancement(
            WEAVING + "=" + weaving, "org.eclipse.persistence.internal.weaving.PersistenceWeaved"));
  }

  @Override
  public Set<String> knownSettings() {
    return SettingNames.in("org/eclipse/persistence", "eclipselink");
  }

  /** It reads a generated key with `IDENTITY()`, which H2 2 has only in this mode. */
  @Override
  public List<String> modeStatements(Database database) {
    return database.dialect() == Database.Dialect.H2 ? List.of("SET MODE LEGACY") : List.of();
  }
}
