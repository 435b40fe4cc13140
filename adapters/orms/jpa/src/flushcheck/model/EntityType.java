package flushcheck.model;

import flushcheck.protocol.Association;
import flushcheck.protocol.Layout;
import flushcheck.protocol.Layout.Entity;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;

/** A generated class, with its own and its inherited properties under the names that steps use. */
public final class EntityType {
  private final Entity entity;
  private final Class<?> javaClass;
  private final Map<String, Property> properties = new LinkedHashMap<>();

  /** `base` is null for the root of a hierarchy. */
  EntityType(Layout layout, Entity entity, Class<?> javaClass, EntityType base) {
    this.entity = entity;
    this.javaClass = javaClass;
    if (base != null) {
      properties.putAll(base.properties);
    }
    entity.fields().forEach(field -> declare(field.name(), null, null));
    entity.collections().forEach(values -> declare(values.name(), null, values));
    layout
        .associationsOf(entity)
        .forEach(association -> declare(association.property(), association, null));
  }

  private void declare(String name, Association association, Layout.Values values) {
    properties.put(name, new Property(name, Accessor.of(javaClass, name), association, values));
  }

  public Entity entity() {
    return entity;
  }

  public Class<?> javaClass() {
    return javaClass;
  }

  public Collection<Property> properties() {
    return properties.values();
  }

  /** Null if it has none of that name. */
  public Property property(String name) {
    return properties.get(name);
  }

  public Accessor label() {
    return Accessor.of(javaClass, Layout.LABEL);
  }
}
