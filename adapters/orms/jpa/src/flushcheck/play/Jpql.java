package flushcheck.play;

import flushcheck.model.Model;
import flushcheck.protocol.Mapping.Attribute;
import flushcheck.protocol.Mapping.Container;
import flushcheck.protocol.Mapping.Entity;
import flushcheck.protocol.Mapping.Shape;
import flushcheck.protocol.WorkerFault;
import flushcheck.provider.Provider;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The query of one step. What the provider cannot join is left for the walk to load. */
final class Jpql {
  private static final String ROOT = "e";

  private final Model model;
  private final Provider provider;
  private final StringBuilder text = new StringBuilder();

  /** The variable of each joined expression. */
  private final Map<String, String> joined = new HashMap<>();

  private final List<Container> collections = new ArrayList<>();

  private Jpql(Model model, Provider provider) {
    this.model = model;
    this.provider = provider;
  }

  static String listing(Model model, Provider provider, String entity, List<String> paths) {
    Jpql query = new Jpql(model, provider);
    paths.forEach(path -> query.fetch(model.named(entity), path));
    return "select %1$s from %2$s %1$s%3$s"
        .formatted(ROOT, model.named(entity).queryName(), query.text);
  }

  private void fetch(Entity root, String path) {
    Entity entity = root;
    String from = ROOT;
    for (String property : path.split("\\.")) {
      Attribute association = entity.attribute(property);
      if (association.target() == null) {
        throw new WorkerFault(entity.name() + " has no relation \"" + property + "\"");
      }
      String expression = from + "." + String.join(".", association.fields());
      if (!joined.containsKey(expression)) {
        if (!canJoin(association)) {
          return;
        }
        join(expression, association);
      }
      if (!provider.nestsFetchJoins()) {
        return;
      }
      from = joined.get(expression);
      entity = model.named(association.target());
    }
  }

  private boolean canJoin(Attribute association) {
    if (provider.joinsBagWithOthers()
        || association.shape() != Shape.TO_MANY
        || collections.isEmpty()) {
      return true;
    }
    return association.container() != Container.BAG && !collections.contains(Container.BAG);
  }

  private void join(String expression, Attribute association) {
    String variable = ROOT + joined.size();
    joined.put(expression, variable);
    text.append(" left join fetch ").append(expression);
    if (provider.nestsFetchJoins()) {
      text.append(' ').append(variable);
    }
    if (association.shape() == Shape.TO_MANY) {
      collections.add(association.container());
    }
  }
}
