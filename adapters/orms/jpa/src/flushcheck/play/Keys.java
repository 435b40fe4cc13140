package flushcheck.play;

import com.google.gson.JsonElement;
import flushcheck.model.Accessor;
import flushcheck.model.Model;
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

  /** A value that the object does not have yet is null. */
  List<Object> valuesIn(Object object) {
    List<Object> values = new ArrayList<>();
    for (List<String> path : model.typeOf(object).keyPaths()) {
      Object value = object;
      for (String property : path) {
        value = value == null ? null : model.accessor(value, property).get(value);
      }
      values.add(value);
    }
    return values;
  }

  void assign(Object object, List<Object> values) {
    List<List<String>> paths = model.typeOf(object).keyPaths();
    for (int index = 0; index < values.size(); index++) {
      model.accessor(object, paths.get(index).get(0)).set(object, values.get(index));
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
    for (Key part : shape.parts()) {
      Accessor.of(key.getClass(), part.field()).set(key, build(part, values));
    }
    return key;
  }
}
