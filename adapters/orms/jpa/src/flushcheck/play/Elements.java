package flushcheck.play;

import flushcheck.model.Accessor;
import flushcheck.model.Model;
import flushcheck.protocol.Mapping;
import flushcheck.protocol.Mapping.Attribute;
import flushcheck.protocol.Mapping.Element;

/** Converts between the text of a value and the element that stands for it. */
record Elements(Model model, Attribute property) {
  Element kind() {
    return property.element();
  }

  boolean areMutable() {
    return kind() != Element.TEXT;
  }

  Object create(String text) {
    if (!areMutable()) {
      return text;
    }
    Object element = model.create(property.elementClass());
    change(element, text);
    return element;
  }

  void change(Object element, String text) {
    accessor().set(element, text);
  }

  /** A gap in an ordered list is a null element. */
  String textOf(Object element) {
    return String.valueOf(element != null && areMutable() ? accessor().get(element) : element);
  }

  private Accessor accessor() {
    return Accessor.of(model.classNamed(property.elementClass()), Mapping.ELEMENT);
  }
}
