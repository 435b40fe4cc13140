package flushcheck.play;

import flushcheck.model.Accessor;
import flushcheck.model.Classes;
import flushcheck.protocol.Layout;
import flushcheck.protocol.Layout.Element;
import flushcheck.source.JavaNames;

/** Converts between the text of a value and the element that stands for it. */
record Elements(Classes classes, Element kind) {
  boolean areMutable() {
    return kind != Element.TEXT;
  }

  Object create(String text) {
    if (!areMutable()) {
      return text;
    }
    Object element = classes.create(JavaNames.elementClassName(kind));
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
    return Accessor.of(classes.named(JavaNames.elementClassName(kind)), Layout.ELEMENT);
  }
}
