package flushcheck.play;

import flushcheck.jdbc.ConnectionPool;
import flushcheck.model.ProviderFailure;
import flushcheck.protocol.Step;
import flushcheck.protocol.WorkerFault;
import flushcheck.provider.Provider;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.EntityNotFoundException;
import jakarta.persistence.FlushModeType;
import jakarta.persistence.LockModeType;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/** The current EntityManager and its resource-local transaction. */
final class Context {
  private final EntityManagerFactory factory;
  private final Provider provider;
  private final ConnectionPool pool;
  private EntityManager manager;

  Context(EntityManagerFactory factory, Provider provider, ConnectionPool pool) {
    this.factory = factory;
    this.provider = provider;
    this.pool = pool;
  }

  /** Opens the EntityManager and begins a transaction, unless that has been done. */
  void begin() {
    ProviderFailure.run(
        () -> {
          if (manager == null) {
            manager = factory.createEntityManager();
          }
          if (!manager.getTransaction().isActive()) {
            manager.getTransaction().begin();
          }
        });
  }

  void run(BiConsumer<EntityManager, Object> method, Object object) {
    ProviderFailure.run(() -> method.accept(manager, object));
  }

  Object merge(Object object) {
    return ProviderFailure.call(() -> manager.merge(object));
  }

  boolean contains(Object object) {
    return ProviderFailure.call(() -> manager.contains(object));
  }

  List<Object> query(String jpql) {
    return ProviderFailure.call(
        () ->
            new ArrayList<>(
                manager
                    .createQuery(jpql, Object.class)
                    .setFlushMode(FlushModeType.AUTO)
                    .getResultList()));
  }

  Object find(Class<?> type, Object key) {
    return present(ProviderFailure.call(() -> manager.find(type, key)), "find", type, key);
  }

  Object findPart(Class<?> type, Object key, Map<String, Class<?>> fields) {
    Object found = ProviderFailure.call(() -> provider.findPart(manager, type, key, fields));
    return present(found, "find", type, key);
  }

  void lock(Object object, Step.Lock lock) {
    LockModeType mode =
        switch (lock) {
          case OPTIMISTIC -> LockModeType.OPTIMISTIC;
          case FORCE_INCREMENT -> LockModeType.OPTIMISTIC_FORCE_INCREMENT;
          case PESSIMISTIC -> LockModeType.PESSIMISTIC_WRITE;
        };
    ProviderFailure.run(() -> manager.lock(object, mode));
  }

  void interfere(String sql) {
    Connection connection = ProviderFailure.call(() -> provider.connectionOf(manager));
    try (Statement statement = connection.createStatement()) {
      statement.executeUpdate(sql);
    } catch (SQLException refusal) {
      throw new WorkerFault("The database refused " + sql + ": " + refusal.getMessage(), refusal);
    }
  }

  Object reference(Class<?> type, Object key) {
    Object found = ProviderFailure.call(() -> manager.getReference(type, key));
    return present(found, "getReference", type, key);
  }

  static Object present(Object found, String method, Class<?> type, Object key) {
    if (found == null) {
      String text = method + " gave no " + type.getSimpleName() + " for key " + key;
      throw new ProviderFailure(new EntityNotFoundException(text));
    }
    return found;
  }

  void flush(boolean commit) {
    ProviderFailure.run(manager::flush);
    if (commit) {
      commit();
    }
  }

  void commit() {
    ProviderFailure.run(() -> manager.getTransaction().commit());
  }

  void rollback() {
    ProviderFailure.run(() -> manager.getTransaction().rollback());
  }

  /** Rolls back and closes. Whatever the provider does, no lock remains. */
  void close() {
    EntityManager closing = manager;
    manager = null;
    try {
      if (closing != null) {
        ProviderFailure.run(() -> rollBackAndClose(closing));
      }
    } finally {
      pool.reclaim();
    }
  }

  /** Closes a context that has failed or whose case is over. */
  void abandon() {
    try {
      close();
    } catch (ProviderFailure ignored) {
      // No step is left to answer for it, and the pool has rolled back.
    }
  }

  static void rollBackAndClose(EntityManager closing) {
    try {
      if (closing.getTransaction().isActive()) {
        closing.getTransaction().rollback();
      }
    } finally {
      closing.close();
    }
  }
}
