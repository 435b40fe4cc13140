package flushcheck.play;

import flushcheck.model.Model;
import flushcheck.protocol.Mapping;
import flushcheck.protocol.Reply.Observation;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Reports what one step saw. */
record Observer(Model model, Names names, Context context, int step, Consumer<Observation> report) {
  void sawValues(String object, String property, List<String> values) {
    report.accept(new Observation(step, object, property, values, List.of()));
  }

  /**
   * An earlier object is a twin only while it is managed: a detach or a merge fairly replaces it.
   */
  void sawObjects(
      String object, String property, List<Object> members, Function<Object, String> naming) {
    List<String> seen = new ArrayList<>();
    List<String> twins = new ArrayList<>();
    for (Object member : members) {
      String name = member == null ? "null" : naming.apply(member);
      seen.add(name);
      if (names.othersNamed(name, member).stream().anyMatch(context::contains)
          && context.contains(member)) {
        twins.add(name);
      }
    }
    report.accept(new Observation(step, object, property, seen, twins));
  }

  /** Loads the object. One that has lost its label is named as the harness names its row. */
  String labelOf(Object object) {
    Object label = model.accessor(object, Mapping.LABEL).get(object);
    if (label != null) {
      return (String) label;
    }
    return new Keys(model)
        .valuesIn(object).stream().map(String::valueOf).collect(Collectors.joining(",", "#", ""));
  }
}
