package flushcheck.play;

import com.google.gson.JsonArray;
import com.google.gson.JsonParser;
import flushcheck.model.Accessor;
import flushcheck.model.Model;
import flushcheck.protocol.Mapping;
import flushcheck.protocol.Mapping.Attribute;
import flushcheck.protocol.Step;
import flushcheck.provider.Api;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/** Converts between the text of a field's value and the object that stands for it. */
record FieldValues(Model model, Attribute property) {
  /** Jackson is on the class path only where the provider maps JSON. */
  private static final class Json {
    private static final Api API = Api.of("com.fasterxml.jackson.databind.ObjectMapper");
    private static final Object MAPPER = Model.create(API.type());
  }

  Object parse(String text) {
    if (text == null || !property.array()) {
      return scalar(text);
    }
    List<Object> members = new ArrayList<>();
    JsonParser.parseString(text)
        .getAsJsonArray()
        .forEach(member -> members.add(scalar(Step.textOf(member))));
    return members;
  }

  /** A whole value, or one member of an array. */
  Object scalar(String text) {
    if (text == null) {
      return null;
    }
    return switch (property.type()) {
      case TEXT -> text;
      case INTEGER -> Integer.valueOf(text);
      case BIGINT -> Long.valueOf(text);
      case DECIMAL -> new BigDecimal(text);
      case BOOLEAN -> Boolean.valueOf(text);
      case DATE -> LocalDate.parse(text);
      case TIMESTAMP -> LocalDateTime.parse(text);
      case INSTANT -> Instant.parse(text);
      case ENUM -> new Api(model.classNamed(property.elementClass())).call(null, "valueOf", text);
      case BINARY -> HexFormat.of().parseHex(text);
      case JSON -> Json.API.call(Json.MAPPER, "readTree", text);
      case CONVERTED -> converted(text);
    };
  }

  String textOf(Object value) {
    if (value instanceof byte[] bytes) {
      return HexFormat.of().formatHex(bytes);
    }
    if (value instanceof BigDecimal number) {
      return number.toPlainString();
    }
    if (value instanceof List<?> members) {
      JsonArray texts = new JsonArray();
      members.forEach(member -> texts.add(member == null ? null : memberText(member)));
      return texts.toString();
    }
    return value.toString();
  }

  /** Nothing checks the members of a List until a program casts one. */
  private String memberText(Object member) {
    Class<?> wanted =
        switch (property.type()) {
          case INTEGER -> Integer.class;
          case DATE -> LocalDate.class;
          case ENUM -> Enum.class;
          default -> String.class;
        };
    return wanted.isInstance(member)
        ? member.toString()
        : member.getClass().getName() + " " + member;
  }

  private Object converted(String text) {
    Object value = model.create(property.elementClass());
    Accessor.of(value.getClass(), Mapping.TEXT).set(value, text);
    return value;
  }
}
