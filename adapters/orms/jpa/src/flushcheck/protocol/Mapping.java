package flushcheck.protocol;

import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The classes that mapping/worker-source.ts has printed, by qualified name, and how the names in
 * steps lead to them. `managed` are those that the persistence unit lists, and `provider` is the
 * class that builds it.
 */
public record Mapping(
    String provider,
    Map<String, String> sources,
    List<String> managed,
    List<Entity> entities,
    Set<String> listenedRoles) {
  public static final String LABEL = "label";
  public static final String ELEMENT = "element";

  /**
   * `keyPaths` has, for each key column, the fields that lead from an object to its value. The
   * attributes include inherited ones.
   */
  public record Entity(
      String name,
      String className,
      String queryName,
      boolean inHierarchy,
      Key key,
      List<List<String>> keyPaths,
      List<Attribute> attributes) {
    public Attribute attribute(String property) {
      return attributes.stream()
          .filter(attribute -> attribute.name().equals(property))
          .findFirst()
          .orElseThrow(() -> new WorkerFault(name + " has no property \"" + property + "\""));
    }
  }

  /** A key, or the part of one that `field` holds. One with a single value has no class. */
  public record Key(String field, String className, List<Key> parts) {}

  /** What its shape does not use is null. `back` is the name of the opposite property. */
  public record Attribute(
      String name,
      String field,
      Shape shape,
      Container container,
      String target,
      String back,
      Element element,
      String elementClass) {}

  public enum Shape {
    FIELD,
    VALUES,
    TO_ONE,
    TO_MANY
  }

  public enum Container {
    BAG,
    SET,
    LIST,
    MAP
  }

  public enum Element {
    TEXT,
    EMBEDDABLE,
    EMBEDDABLE_WITHOUT_EQUALITY
  }
}
