package flushcheck.play;

import flushcheck.model.Accessor;
import flushcheck.model.Model;
import flushcheck.model.ProviderFailure;
import flushcheck.model.Slot;
import flushcheck.protocol.Mapping;
import flushcheck.protocol.Mapping.Entity;
import flushcheck.protocol.Mapping.Shape;
import flushcheck.protocol.Step;
import flushcheck.protocol.Step.Row;
import flushcheck.provider.Api;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.EntityTransaction;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** One direct write through Hibernate's StatelessSession. The case never names its objects. */
final class StatelessWrite {
  private final Api sessions = Api.of("org.hibernate.StatelessSession");
  private final Map<String, Object> objects = new LinkedHashMap<>();
  private final Names names = new Names();
  private final Model model;
  private final Step step;
  private final Keys keys;
  private final Edits edits;
  private Object session;

  StatelessWrite(Model model, Step step) {
    this.model = model;
    this.step = step;
    keys = new Keys(model);
    edits = new Edits(model, names, new Containers());
  }

  void perform(EntityManagerFactory factory, Observer observer) {
    Api factories = Api.of("org.hibernate.SessionFactory");
    session =
        ProviderFailure.call(
            () -> factories.call(factory.unwrap(factories.type()), "openStatelessSession"));
    EntityTransaction transaction = (EntityTransaction) call("beginTransaction");
    try {
      step.rows().forEach(row -> objects.put(row.object(), objectOf(row)));
      step.rows().forEach(this::edit);
      write();
      ProviderFailure.run(transaction::commit);
    } finally {
      ProviderFailure.run(() -> end(transaction));
    }
    if (step.returning()) {
      objects.forEach(
          (name, object) -> {
            Object key = keys.valuesIn(object).get(0);
            observer.sawValues(
                name, Mapping.KEY, key == null ? List.of() : List.of(key.toString()));
          });
    }
  }

  private Object objectOf(Row row) {
    Object stored = step.op() == Step.Op.INSERT ? null : find(row);
    if (stored == null && (step.op() == Step.Op.INSERT || step.op() == Step.Op.UPSERT)) {
      return create(row);
    }
    Context.present(stored, "get", model.classOf(model.named(row.entity())), row.key());
    if (step.stale()) {
      Accessor version = model.accessor(stored, Mapping.VERSION);
      version.set(stored, (Integer) version.get(stored) - 1);
    }
    return stored;
  }

  private Object create(Row row) {
    Entity entity = model.named(row.entity());
    List<Object> key = Keys.valuesOf(row.key());
    Object object =
        edits.create(row.entity(), row.object(), entity.hasDerivedKey() ? List.of() : key);
    // An upsert generates no key, not even a derived one.
    if (entity.hasDerivedKey() && step.op() == Step.Op.UPSERT) {
      model.accessor(object, Mapping.KEY).set(object, keys.primaryKey(entity, key));
    }
    return object;
  }

  /** From version 8, `get` throws where there is no row. */
  private Object find(Row row) {
    Entity entity = model.named(row.entity());
    Object key = keys.primaryKey(entity, Keys.valuesOf(row.key()));
    return call(sessions.has("find") ? "find" : "get", model.classOf(entity), key);
  }

  private void edit(Row row) {
    Object object = objects.get(row.object());
    names.bind(row.object(), object);
    row.values().forEach((property, value) -> edits.initialize(row.object(), property, value));
    row.links().forEach((property, rows) -> link(model.slot(object, property), rows));
  }

  private void link(Slot slot, List<Row> rows) {
    List<Object> targets =
        rows.stream()
            .map(row -> objects.containsKey(row.object()) ? objects.get(row.object()) : find(row))
            .toList();
    if (slot.property().shape() == Shape.TO_MANY) {
      Containers.asCollection(slot.get()).addAll(targets);
    } else {
      slot.set(targets.isEmpty() ? null : targets.get(0));
    }
  }

  /** The calls for several objects came with version 7. */
  private void write() {
    String method = step.op().name().toLowerCase(Locale.ROOT);
    if (objects.size() > 1 && sessions.has(method + "Multiple")) {
      call(method + "Multiple", List.copyOf(objects.values()));
    } else {
      objects.values().forEach(object -> call(method, object));
    }
  }

  private void end(EntityTransaction transaction) {
    try {
      if (transaction.isActive()) {
        transaction.rollback();
      }
    } finally {
      sessions.call(session, "close");
    }
  }

  private Object call(String method, Object... args) {
    return ProviderFailure.call(() -> sessions.call(session, method, args));
  }
}
