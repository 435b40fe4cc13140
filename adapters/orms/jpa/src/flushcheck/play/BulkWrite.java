package flushcheck.play;

import flushcheck.model.Model;
import flushcheck.model.ProviderFailure;
import flushcheck.protocol.Mapping.Attribute;
import flushcheck.protocol.Mapping.Entity;
import flushcheck.protocol.Step;
import flushcheck.protocol.Step.Row;
import flushcheck.protocol.WorkerFault;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Query;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** One direct write as JPQL. The specification advises a new persistence context for it. */
final class BulkWrite {
  private final List<Object> parameters = new ArrayList<>();
  private final Model model;
  private final Step step;
  private final Entity entity;
  private EntityManager manager;

  BulkWrite(Model model, Step step) {
    this.model = model;
    this.step = step;
    entity = model.named(step.entity());
  }

  void perform(EntityManagerFactory factory) {
    manager = ProviderFailure.call(factory::createEntityManager);
    try {
      ProviderFailure.run(() -> manager.getTransaction().begin());
      switch (step.op()) {
        case UPDATE -> step.rows().forEach(this::update);
        case DELETE -> delete();
        default -> throw new WorkerFault("JPQL has only update and delete");
      }
      ProviderFailure.run(() -> manager.getTransaction().commit());
    } finally {
      ProviderFailure.run(() -> Context.rollBackAndClose(manager));
    }
  }

  private void update(Row row) {
    StringJoiner items = new StringJoiner(", ");
    row.values()
        .forEach(
            (name, value) -> {
              Attribute field = entity.attribute(name);
              items.add(item(field, new FieldValues(model, field).parse(Step.textOf(value))));
            });
    for (Map.Entry<String, List<Row>> link : row.links().entrySet()) {
      List<Row> targets = link.getValue();
      items.add(
          item(entity.attribute(link.getKey()), targets.isEmpty() ? null : find(targets.get(0))));
    }
    execute("update %s e set %s where %s".formatted(entity.queryName(), items, condition(row)));
  }

  private void delete() {
    List<String> conditions = step.rows().stream().map(this::condition).toList();
    execute("delete from " + entity.queryName() + " e where " + String.join(" or ", conditions));
  }

  private Object find(Row row) {
    Entity target = model.named(row.entity());
    Class<?> type = model.classOf(target);
    Object key = new Keys(model).primaryKey(target, Keys.valuesOf(row.key()));
    return Context.present(ProviderFailure.call(() -> manager.find(type, key)), "find", type, key);
  }

  private String item(Attribute property, Object value) {
    return path(property.fields()) + " = " + (value == null ? "null" : parameter(value));
  }

  private String condition(Row row) {
    List<Object> key = Keys.valuesOf(row.key());
    StringJoiner tests = new StringJoiner(" and ");
    for (int index = 0; index < key.size(); index++) {
      tests.add(path(entity.keyPaths().get(index)) + " = " + parameter(key.get(index)));
    }
    return tests.toString();
  }

  private static String path(List<String> fields) {
    return "e." + String.join(".", fields);
  }

  private String parameter(Object value) {
    parameters.add(value);
    return "?" + parameters.size();
  }

  private void execute(String jpql) {
    ProviderFailure.run(
        () -> {
          Query query = manager.createQuery(jpql);
          for (int index = 0; index < parameters.size(); index++) {
            query.setParameter(index + 1, parameters.get(index));
          }
          query.executeUpdate();
        });
    parameters.clear();
  }
}
