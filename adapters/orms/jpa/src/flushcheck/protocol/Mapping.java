package flushcheck.protocol;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The classes that mapping/worker-source.ts has printed, by qualified name, and how the names in
 * steps lead to them. `managed` are those that the persistence unit lists, and `provider` is the
 * class that builds it. `listeners`, if not null, is a class whose `install` takes the factory.
 * `validators`, if not null, turns validation on, and is a class whose `create` gives its factory.
 */
public record Mapping(
    String provider,
    Map<String, String> sources,
    List<String> managed,
    Map<String, String> properties,
    boolean cached,
    String listeners,
    String validators,
    List<Entity> entities,
    Set<String> listenedRoles) {
  public static final String LABEL = "label";
  public static final String ELEMENT = "element";
  public static final String KEY = "id";
  public static final String VERSION = "version";
  public static final String TEXT = "text";

  /**
   * `keyPaths` has, for each key column, the fields that lead from an object to its value. The
   * attributes include inherited ones.
   */
  public record Entity(
      String name,
      String className,
      String queryName,
      boolean inHierarchy,
      boolean hasDerivedKey,
      boolean hasVersion,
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

  /** A key, or the part of one that `field` holds. A class with no parts is a converted key. */
  public record Key(String field, String className, List<Key> parts) {}

  /**
   * What its shape does not use is null. `path` has the fields of the embedded values around it,
   * and `back` is the name of the opposite property. `elementClass` is also that of an enum or a
   * converted value.
   */
  public record Attribute(
      String name,
      String field,
      List<String> path,
      Shape shape,
      ValueType type,
      boolean array,
      Container container,
      String target,
      String back,
      String keyField,
      Element element,
      String elementClass) {
    /** The fields that lead from an entity to this attribute. */
    public List<String> fields() {
      return Stream.concat(path.stream(), Stream.of(field)).toList();
    }
  }

  public enum ValueType {
    TEXT,
    INTEGER,
    BIGINT,
    DECIMAL,
    BOOLEAN,
    DATE,
    TIMESTAMP,
    INSTANT,
    ENUM,
    BINARY,
    JSON,
    CONVERTED
  }

  public enum Shape {
    FIELD,
    EMBEDDED,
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
