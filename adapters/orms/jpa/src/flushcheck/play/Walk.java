package flushcheck.play;

import flushcheck.model.Slot;
import flushcheck.protocol.Step;
import flushcheck.protocol.WorkerFault;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Follows the paths of one step, naming what it reaches and reporting each relation once. */
final class Walk {
  private final Observer observer;
  private final Containers containers;
  private final Step step;
  private final Map<String, List<Object>> followed = new HashMap<>();

  Walk(Observer observer, Containers containers, Step step) {
    this.observer = observer;
    this.containers = containers;
    this.step = step;
  }

  void fromResults(List<Object> results) {
    observer.sawObjects("", step.entity(), results, observer::labelOf);
    bind(results).forEach(this::from);
  }

  /** The paths of `with` go first, so that none of them is taken for an eager one. */
  void from(Object root) {
    step.with().forEach(path -> along(root, path, false));
    step.eager().forEach(path -> along(root, path, true));
  }

  private void along(Object root, String path, boolean eager) {
    List<Object> holders = List.of(root);
    for (String property : path.split("\\.")) {
      holders =
          holders.stream().flatMap(holder -> follow(holder, property, eager).stream()).toList();
    }
  }

  /** An eager relation that the provider left out is reported as empty, and then loaded. */
  private List<Object> follow(Object holder, String property, boolean eager) {
    String holderName = observer.labelOf(holder);
    String place = holderName + "." + property;
    if (!followed.containsKey(place)) {
      Slot slot = observer.model().slot(holder, property);
      // The standard API knows the load state of an entity's own attributes only.
      boolean missed =
          eager && slot.property().path().isEmpty() && !observer.model().isAtHand(slot);
      List<Object> members = membersOf(slot);
      observer.sawObjects(holderName, property, missed ? List.of() : members, observer::labelOf);
      followed.put(place, bind(members));
    }
    return followed.get(place);
  }

  /** Returns them without the nulls that stand for gaps in an ordered list. */
  private List<Object> bind(List<Object> members) {
    List<Object> objects = members.stream().filter(Objects::nonNull).toList();
    objects.forEach(object -> observer.names().bind(observer.labelOf(object), object));
    return objects;
  }

  private List<Object> membersOf(Slot slot) {
    return switch (slot.property().shape()) {
      case TO_ONE -> {
        Object target = slot.get();
        yield target == null ? List.of() : List.of(target);
      }
      case TO_MANY -> {
        Object container = containers.held(slot);
        yield container == null ? List.of() : Containers.copyOf(container);
      }
      case FIELD, EMBEDDED, VALUES ->
          throw new WorkerFault("\"" + slot.property().name() + "\" is no relation");
    };
  }
}
