package flushcheck.provider;

import flushcheck.protocol.Database;
import flushcheck.protocol.WorkerFault;
import jakarta.persistence.EntityGraph;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import java.sql.Connection;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What differs between providers. Their classes are named and never imported, so that the same
 * sources compile beside any release of any one of them.
 */
public interface Provider {
  static Provider named(String name) {
    return switch (name) {
      case "hibernate" -> new Hibernate();
      case "eclipselink" -> new EclipseLink();
      case "openjpa" -> new OpenJpa();
      default -> throw new WorkerFault("Unknown provider \"" + name + "\"");
    };
  }

  String version();

  /** What these properties ask it to do to every entity class. */
  List<Enhancement> enhancements(Map<String, String> properties);

  /** The names of the properties that this release reads. One that ends in `.*` is a prefix. */
  Set<String> knownSettings() throws ReflectiveOperationException;

  /** Statements that put the database into the mode that the provider is written for. */
  default List<String> modeStatements(Database database) {
    return List.of();
  }

  /** Whether the object has its state. This loads nothing. */
  default boolean isLoaded(EntityManagerFactory factory, Object object) {
    return factory.getPersistenceUnitUtil().isLoaded(object);
  }

  default boolean isLoaded(EntityManagerFactory factory, Object object, String field) {
    return factory.getPersistenceUnitUtil().isLoaded(object, field);
  }

  /** Whether the getter of this to-one loads nothing. It may give a proxy that is not loaded. */
  default boolean holdsTarget(EntityManagerFactory factory, Object object, String field) {
    return isLoaded(factory, object, field);
  }

  /** Whether an embedded to-one can be read without loading. The standard API cannot tell. */
  default boolean proxiesEmbeddedLinks() {
    return false;
  }

  /** The object behind a proxy, which is loaded for the purpose. */
  default Object unproxy(Object object) {
    return object;
  }

  /** The object behind a proxy if its context has it already, or else the proxy. */
  default Object behind(Object object) {
    return object;
  }

  /** Whether a fetch join may start from another, which JPQL itself does not allow. */
  default boolean nestsFetchJoins() {
    return true;
  }

  /** Whether a query may fetch a bag together with another collection. */
  default boolean joinsBagWithOthers() {
    return true;
  }

  /** Whether its direct writes are those of a StatelessSession, and not JPQL's. */
  default boolean hasStatelessSession() {
    return false;
  }

  /** The connection of the manager's transaction. Nothing is flushed. */
  default Connection connectionOf(EntityManager manager) {
    return manager.unwrap(Connection.class);
  }

  /**
   * Loads only the key and these fields, each of which is given with the class that declares it.
   */
  default Object findPart(
      EntityManager manager, Class<?> type, Object key, Map<String, Class<?>> fields) {
    EntityGraph<?> graph = manager.createEntityGraph(type);
    graph.addAttributeNodes(fields.keySet().toArray(String[]::new));
    return manager.find(type, key, Map.of("jakarta.persistence.fetchgraph", graph));
  }

  default void makeReadOnly(EntityManager manager, Object object) {
    throw new WorkerFault("This provider has no read-only objects, as its profile says");
  }

  default void listen(EntityManagerFactory factory, CollectionListener listener) {
    throw new WorkerFault("This provider has no collection events, as its profile says");
  }

  /** Whether units whose classes have the same names can be open side by side. */
  default boolean keepsUnitsApart() {
    return true;
  }

  /** Clears what the provider still holds of a closed unit's classes. */
  default void forget(ClassLoader loader) {}
}
