package flushcheck.play;

import com.google.gson.JsonElement;
import flushcheck.model.Accessor;
import flushcheck.model.Model;
import flushcheck.protocol.Mapping;
import flushcheck.protocol.Mapping.Entity;
import flushcheck.protocol.Mapping.Key;
import flushcheck.protocol.WorkerFault;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/** Converts between the values of key columns, objects, and keys as an EntityManager takes them. */
record Keys(Model model) {
  static List<Object> valuesOf(JsonElement key) {
    if (key == null || key.isJsonNull()) {
      return List.of();
    }
    List<JsonElement> parts = key.isJsonArray() ? key.getAsJsonArray().asList() : List.of(key);
    return parts.stream()
        .<Object>map(
            part -> part.getAsJsonPrimitive().isString() ? part.getAsString() : part.getAsInt())
        .toList();
  }

  /** As they are stored. A value that the object does not have yet is null. */
  List<Object> valuesIn(Object object) {
    List<Object> values = new ArrayList<>();
    for (List<String> path : model.typeOf(object).keyPaths()) {
      Object value = object;
      for (String property : path) {
        value = value == null ? null : model.accessor(value, property).get(value);
      }
      boolean isPlain = value == null || value instanceof String || value instanceof Integer;
      values.add(isPlain ? value : "<" + value + ">");
    }
    return values;
  }

  void assign(Object object, List<Object> values) {
    Entity entity = model.typeOf(object);
    Key key = entity.key();
    List<Key> columns = key.parts().isEmpty() ? List.of(key) : key.parts();
    Iterator<Object> rest = values.iterator();
    for (int index = 0; index < values.size(); index++) {
      String field = entity.keyPaths().get(index).get(0);
      model.accessor(object, field).set(object, build(columns.get(index), rest));
    }
  }

  Object primaryKey(Entity entity, List<Object> values) {
    if (values.stream().anyMatch(value -> value == null)) {
      throw new WorkerFault("This " + entity.name() + " has no key yet");
    }
    return build(entity.key(), values.iterator());
  }

  private Object build(Key shape, Iterator<Object> values) {
    if (shape.className() == null) {
      return values.next();
    }
    Object key = model.create(shape.className());
    if (shape.parts().isEmpty()) {
      String stored = (String) values.next();
      Accessor.of(key.getClass(), Mapping.TEXT).set(key, stored.substring(1, stored.length() - 1));
    }
    for (Key part : shape.parts()) {
      Accessor.of(key.getClass(), part.field()).set(key, build(part, values));
    }
    return key;
  }
}
