package flushcheck.play;

import com.google.gson.JsonElement;
import flushcheck.model.Accessor;
import flushcheck.model.Model;
import flushcheck.protocol.Layout.Entity;
import flushcheck.protocol.WorkerFault;
import flushcheck.source.KeyShape;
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
    for (List<String> path : KeyShape.paths(model.layout(), model.typeOf(object).entity())) {
      Object value = object;
      for (String property : path) {
        value = value == null ? null : accessor(value, property).get(value);
      }
      values.add(value);
    }
    return values;
  }

  void assign(Object object, List<Object> values) {
    List<String> properties = model.typeOf(object).entity().keyColumnNames();
    for (int index = 0; index < values.size(); index++) {
      accessor(object, properties.get(index)).set(object, values.get(index));
    }
  }

  Object primaryKey(Entity entity, List<Object> values) {
    if (values.stream().anyMatch(value -> value == null)) {
      throw new WorkerFault("This " + entity.name() + " has no key yet");
    }
    return build(model.keyShape(entity), values.iterator());
  }

  private Object build(KeyShape shape, Iterator<Object> values) {
    if (shape.isSimple()) {
      return values.next();
    }
    Object key = model.classes().create(shape.type());
    for (KeyShape.Part part : shape.parts()) {
      Accessor.of(key.getClass(), part.property()).set(key, build(part.shape(), values));
    }
    return key;
  }

  private Accessor accessor(Object object, String property) {
    return Accessor.of(model.typeOf(object).javaClass(), property);
  }
}
