package flushcheck.model;

import flushcheck.protocol.Mapping.Attribute;

/** One property of one object. */
public record Slot(Object holder, Attribute property, Accessor accessor) {
  public Object get() {
    return accessor.get(holder);
  }

  public void set(Object value) {
    accessor.set(holder, value);
  }
}
