package flushcheck.provider;

import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.spi.LoadState;
import java.sql.Connection;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** OpenJPA with its entities enhanced as they load. */
final class OpenJpa implements Provider {
  private static final String API = "org.apache.openjpa.persistence.";
  private static final String UNENHANCED = "openjpa.RuntimeUnenhancedClasses";

  /** These are read before there is a configuration that could list them. */
  private static final List<String> BOOTSTRAP_SETTINGS =
      List.of("ClassTransformerOptions", "EntityManagerFactoryPool", "properties");

  @Override
  public String version() {
    return (String) Api.of("org.apache.openjpa.conf.OpenJPAVersion").constant("VERSION_NUMBER");
  }

  @Override
  public List<Enhancement> enhancements(Map<String, String> properties) {
    String unenhanced = properties.get(UNENHANCED);
    return unenhanced.equals("supported")
        ? List.of()
        : List.of(
            new Enhancement(
                UNENHANCED + "=" + unenhanced, "org.apache.openjpa.enhance.PersistenceCapable"));
  }

  @Override
  public Set<String> knownSettings() throws ReflectiveOperationException {
    Set<String> names = SettingNames.in("org/apache/openjpa", "openjpa");
    // It begins many names, but takes no others below it.
    names.remove("openjpa.jdbc.*");
    // Most of its names get their prefix at run time.
    Api type = Api.of("org.apache.openjpa.jdbc.conf.JDBCConfigurationImpl");
    Object configuration =
        type.type().getConstructor(boolean.class, boolean.class).newInstance(true, false);
    Api values = Api.of("org.apache.openjpa.lib.conf.Value");
    for (Object value : (Object[]) type.call(configuration, "getValues")) {
      for (Object key : (List<?>) values.call(value, "getPropertyKeys")) {
        names.add(
            key.toString().matches("(jakarta|javax)\\..*") ? key.toString() : "openjpa." + key);
      }
    }
    BOOTSTRAP_SETTINGS.forEach(key -> names.add("openjpa." + key));
    return names;
  }

  @Override
  public boolean isLoaded(EntityManagerFactory factory, Object object) {
    return isLoaded(factory, object, null);
  }

  /** Its PersistenceUnitUtil calls every object unloaded that is not managed. */
  @Override
  public boolean isLoaded(EntityManagerFactory factory, Object object, String field) {
    return Api.of(API + "OpenJPAPersistenceUtil").call(null, "isLoaded", object, field)
        != LoadState.NOT_LOADED;
  }

  @Override
  public boolean nestsFetchJoins() {
    return false;
  }

  /** Its optimistic transaction reaches the database only at the first write. */
  @Override
  public Connection connectionOf(EntityManager manager) {
    Api.of(API + "OpenJPAEntityManager").call(manager, "beginStore");
    return manager.unwrap(Connection.class);
  }

  /** It has fetch plans in place of entity graphs. */
  @Override
  public Object findPart(
      EntityManager manager, Class<?> type, Object key, Map<String, Class<?>> fields) {
    Api managers = Api.of(API + "OpenJPAEntityManager");
    Api plans = Api.of(API + "FetchPlan");
    Object plan = managers.call(manager, "pushFetchPlan");
    plans.call(plan, "removeFetchGroup", "default");
    fields.forEach((field, declarer) -> plans.call(plan, "addField", declarer, field));
    Object found = manager.find(type, key);
    managers.call(manager, "popFetchPlan");
    return found;
  }

  /** Every unit hears of every enhanced class through one static registry, and matches by name. */
  @Override
  public boolean keepsUnitsApart() {
    return false;
  }

  @Override
  public void forget(ClassLoader loader) {
    Api.of("org.apache.openjpa.enhance.PCRegistry").call(null, "deRegister", loader);
  }
}
