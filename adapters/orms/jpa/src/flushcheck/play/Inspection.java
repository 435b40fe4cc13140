package flushcheck.play;

import flushcheck.model.Model;
import flushcheck.model.Slot;
import flushcheck.protocol.Mapping.Attribute;
import flushcheck.protocol.Mapping.Container;
import flushcheck.protocol.Mapping.Shape;
import java.util.List;

/** Reports what is loaded of an object, and loads nothing. */
record Inspection(Model model, Observer observer, String name) {
  void report() {
    Object named = observer.names().get(name);
    if (!model.isLoaded(named)) {
      return;
    }
    Object object = model.behind(named);
    for (Attribute property : model.typeOf(object).attributes()) {
      Slot slot = model.slot(object, property.name());
      if (property.shape() != Shape.EMBEDDED && model.isAtHand(slot)) {
        report(property, slot.get());
      }
    }
  }

  private void report(Attribute property, Object value) {
    String at = property.name();
    if (value == null) {
      observer.sawValues(name, at, List.of());
      return;
    }
    switch (property.shape()) {
      case FIELD ->
          observer.sawValues(name, at, List.of(new FieldValues(model, property).textOf(value)));
      case VALUES -> observer.sawValues(name, at, textsOf(property, value));
      case TO_ONE -> observer.sawObjects(name, at, List.of(value), this::heldName);
      default -> observer.sawObjects(name, at, Containers.copyOf(value), this::heldName);
    }
  }

  private List<String> textsOf(Attribute property, Object container) {
    Elements elements = new Elements(model, property);
    return property.container() == Container.MAP
        ? MapMembers.of(elements, container).texts()
        : new ValueMembers(elements, Containers.asCollection(container)).texts();
  }

  private String heldName(Object member) {
    return model.isLoaded(member) ? observer.labelOf(member) : observer.names().nameOf(member);
  }
}
