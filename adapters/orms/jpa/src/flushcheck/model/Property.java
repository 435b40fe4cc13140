package flushcheck.model;

import flushcheck.protocol.Association;
import flushcheck.protocol.Layout.Container;
import flushcheck.protocol.Layout.Values;

/** A property of an entity. It has an `association`, or `values`, or as a field neither. */
public record Property(String name, Accessor accessor, Association association, Values values) {
  public enum Shape {
    FIELD,
    VALUES,
    TO_ONE,
    TO_MANY
  }

  public Shape shape() {
    if (association != null) {
      return association.isCollection() ? Shape.TO_MANY : Shape.TO_ONE;
    }
    return values == null ? Shape.FIELD : Shape.VALUES;
  }

  public Container container() {
    return values == null ? association.near().collection() : values.kind();
  }

  public String target() {
    return association.far().entity();
  }
}
