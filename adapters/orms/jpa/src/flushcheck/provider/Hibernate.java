package flushcheck.provider;

import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import java.lang.reflect.Field;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Hibernate ORM with proxies, and without enhancement unless a setting asks for it. */
final class Hibernate implements Provider {
  /** Each setting of the enhancer, and the interface that it gives to an entity. */
  private static final Map<String, String> ENHANCER =
      Map.of(
          "hibernate.enhancer.enableAssociationManagement", "ManagedEntity",
          "hibernate.enhancer.enableDirtyTracking", "SelfDirtinessTracker",
          "hibernate.enhancer.enableLazyInitialization", "PersistentAttributeInterceptable");

  @Override
  public String version() {
    return (String) Api.of("org.hibernate.Version").call(null, "getVersionString");
  }

  @Override
  public List<Enhancement> enhancements(Map<String, String> properties) {
    return ENHANCER.keySet().stream()
        .sorted()
        .filter(setting -> Enhancement.isOn(setting, properties))
        .map(
            setting ->
                new Enhancement(
                    setting + "=true", "org.hibernate.engine.spi." + ENHANCER.get(setting)))
        .toList();
  }

  @Override
  public Set<String> knownSettings() {
    // A few hints begin with `org.`, as do the names of its loggers and classes.
    Set<String> names =
        SettingNames.in("org/hibernate", "(?:org\\.(?=\\w+\\.[a-z]\\w*$))?hibernate");
    // Its prefixes have no dot at the end, so only the names of their constants tell them.
    for (String holder : List.of("cfg.AvailableSettings", "jpa.AvailableSettings")) {
      Api.find("org.hibernate." + holder)
          .ifPresent(
              api ->
                  Arrays.stream(api.type().getFields())
                      .filter(field -> field.getName().endsWith("_PREFIX"))
                      .forEach(field -> names.add(prefixIn(field))));
    }
    return names;
  }

  private static String prefixIn(Field constant) {
    return new Api(constant.getDeclaringClass()).constant(constant.getName()) + ".*";
  }

  /** Its PersistenceUnitUtil calls an object unloaded as long as any lazy attribute is. */
  @Override
  public boolean isLoaded(EntityManagerFactory factory, Object object) {
    return (Boolean) Api.of("org.hibernate.Hibernate").call(null, "isInitialized", object);
  }

  /** Only an enhanced entity leaves a to-one without even a proxy. */
  @Override
  public boolean holdsTarget(EntityManagerFactory factory, Object object, String field) {
    return (Boolean)
        Api.of("org.hibernate.Hibernate").call(null, "isPropertyInitialized", object, field);
  }

  @Override
  public boolean proxiesEmbeddedLinks() {
    return true;
  }

  @Override
  public Object unproxy(Object object) {
    return Api.of("org.hibernate.Hibernate").call(null, "unproxy", object);
  }

  @Override
  public Object behind(Object object) {
    Api proxy = Api.of("org.hibernate.proxy.HibernateProxy");
    if (!proxy.type().isInstance(object)) {
      return object;
    }
    Api lazy = Api.of("org.hibernate.proxy.LazyInitializer");
    Object initializer = proxy.call(object, "getHibernateLazyInitializer");
    if (!(Boolean) lazy.call(initializer, "isUninitialized")) {
      return lazy.call(initializer, "getImplementation");
    }
    Object session = lazy.call(initializer, "getSession");
    Object loaded = session == null ? null : lazy.call(initializer, "getImplementation", session);
    return loaded == null ? object : loaded;
  }

  /** It refuses two bags, and fills one with the repeats of the rows that a second join makes. */
  @Override
  public boolean joinsBagWithOthers() {
    return false;
  }

  @Override
  public boolean hasStatelessSession() {
    return true;
  }

  @Override
  public Connection connectionOf(EntityManager manager) {
    Class<?> work = Api.of("org.hibernate.jdbc.ReturningWork").type();
    Object handOver =
        Proxy.newProxyInstance(
            work.getClassLoader(), new Class<?>[] {work}, (proxy, method, args) -> args[0]);
    return (Connection) onSession(manager, "doReturningWork", handOver);
  }

  /** The hint of `find` would also cover what is loaded along with the object. */
  @Override
  public void makeReadOnly(EntityManager manager, Object object) {
    onSession(manager, "setReadOnly", object, true);
  }

  private static Object onSession(EntityManager manager, String method, Object... args) {
    Api sessions = Api.of("org.hibernate.Session");
    return sessions.call(manager.unwrap(sessions.type()), method, args);
  }

  @Override
  public void listen(EntityManagerFactory factory, CollectionListener listener) {
    HibernateEvents.register(factory, listener);
  }
}
