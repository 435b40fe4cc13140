package flushcheck.play;

import com.google.gson.JsonElement;
import flushcheck.model.Accessor;
import flushcheck.protocol.Mapping;
import flushcheck.protocol.Step;
import flushcheck.protocol.WorkerFault;
import flushcheck.provider.Api;
import java.util.HexFormat;
import java.util.List;

/** An edit inside the object that a field holds. Without a value, it removes the part. */
record Mutation(FieldValues values, List<JsonElement> at, JsonElement value) {
  private static final String NODES = "com.fasterxml.jackson.databind.";

  void applyTo(Object held) {
    if (values.property().array()) {
      editList((List<Object>) Containers.asCollection(held), at.get(0).getAsInt());
      return;
    }
    switch (values.property().type()) {
      case BINARY -> ((byte[]) held)[at.get(0).getAsInt()] = HexFormat.of().parseHex(text())[0];
      case CONVERTED -> Accessor.of(held.getClass(), Mapping.TEXT).set(held, text());
      case JSON -> editJson(held);
      default -> throw new WorkerFault(values.property().name() + " holds an immutable value");
    }
  }

  private void editList(List<Object> members, int index) {
    if (value == null) {
      members.remove(index);
    } else if (index < members.size()) {
      members.set(index, values.scalar(text()));
    } else {
      members.add(values.scalar(text()));
    }
  }

  private void editJson(Object document) {
    Object holder = document;
    for (JsonElement key : at.subList(0, at.size() - 1)) {
      holder = Api.of(NODES + "JsonNode").call(holder, "get", keyOf(key));
    }
    Object key = keyOf(at.get(at.size() - 1));
    Api node = Api.of(NODES + (key instanceof String ? "node.ObjectNode" : "node.ArrayNode"));
    if (value == null) {
      node.call(holder, "remove", key);
      return;
    }
    Object part = values.scalar(String.valueOf(text()));
    if (key.equals(node.call(holder, "size"))) {
      node.call(holder, "add", part);
    } else {
      node.call(holder, "set", key, part);
    }
  }

  private static Object keyOf(JsonElement key) {
    return key.getAsJsonPrimitive().isString() ? key.getAsString() : key.getAsInt();
  }

  private String text() {
    return Step.textOf(value);
  }
}
