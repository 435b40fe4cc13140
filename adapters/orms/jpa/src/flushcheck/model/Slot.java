package flushcheck.model;

/** One property of one object. */
public record Slot(Object holder, Property property) {
  public Object get() {
    return property.accessor().get(holder);
  }

  public void set(Object value) {
    property.accessor().set(holder, value);
  }
}
