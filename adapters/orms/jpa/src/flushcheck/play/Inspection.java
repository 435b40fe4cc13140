package flushcheck.play;

import flushcheck.model.Model;
import flushcheck.model.Property;
import flushcheck.model.Slot;
import flushcheck.protocol.Layout.Container;
import java.util.List;

/** Reports what is loaded of an object, and loads nothing. */
record Inspection(Model model, Witness witness, String name) {
  void report() {
    Object named = witness.names().get(name);
    if (!model.isLoaded(named)) {
      return;
    }
    Object object = model.behind(named);
    for (Property property : model.typeOf(object).properties()) {
      Slot slot = new Slot(object, property);
      if (model.isAtHand(slot)) {
        report(property, slot.get());
      }
    }
  }

  private void report(Property property, Object value) {
    String at = property.name();
    if (value == null) {
      witness.sawValues(name, at, List.of());
      return;
    }
    switch (property.shape()) {
      case FIELD -> witness.sawValues(name, at, List.of((String) value));
      case VALUES -> witness.sawValues(name, at, textsOf(property, value));
      case TO_ONE -> witness.sawObjects(name, at, List.of(value), this::heldName);
      default -> witness.sawObjects(name, at, Containers.copyOf(value), this::heldName);
    }
  }

  private List<String> textsOf(Property property, Object container) {
    Elements elements = new Elements(model.classes(), property.values().of());
    return property.container() == Container.MAP
        ? MapMembers.of(elements, container).texts()
        : new ValueMembers(elements, Containers.asCollection(container)).texts();
  }

  private String heldName(Object member) {
    return model.isLoaded(member) ? witness.labelOf(member) : witness.names().nameOf(member);
  }
}
