package flushcheck.model;

import flushcheck.protocol.Mapping.Attribute;
import flushcheck.protocol.Mapping.Entity;
import flushcheck.protocol.Mapping.Shape;
import flushcheck.protocol.WorkerFault;
import flushcheck.provider.Provider;
import flushcheck.unit.Unit;
import java.util.HashMap;
import java.util.Map;

/** The entity types of a unit, and the provider's objects as instances of them. */
public final class Model {
  private final Unit unit;
  private final Provider provider;
  private final Map<String, Entity> byName = new HashMap<>();
  private final Map<Class<?>, Entity> byClass = new HashMap<>();

  public Model(Unit unit) {
    this.unit = unit;
    this.provider = unit.provider();
    for (Entity entity : unit.mapping().entities()) {
      byName.put(entity.name(), entity);
      byClass.put(classOf(entity), entity);
    }
  }

  public Class<?> classOf(Entity entity) {
    return classNamed(entity.className());
  }

  public Class<?> classNamed(String className) {
    try {
      return unit.loader().loadClass(className);
    } catch (ClassNotFoundException missing) {
      throw new WorkerFault("The mapping has no class " + className, missing);
    }
  }

  public Object create(String className) {
    return create(classNamed(className));
  }

  public static Object create(Class<?> type) {
    try {
      return type.getConstructor().newInstance();
    } catch (ReflectiveOperationException failure) {
      throw new WorkerFault("Cannot create a " + type.getName() + ": " + failure, failure);
    }
  }

  public Entity named(String entity) {
    Entity type = byName.get(entity);
    if (type == null) {
      throw new WorkerFault("No entity is named \"" + entity + "\"");
    }
    return type;
  }

  /** A proxy is an instance of a subclass, and may have only a base of its row's type. */
  public Entity typeOf(Object object) {
    for (Class<?> type = object.getClass(); type != null; type = type.getSuperclass()) {
      if (byClass.containsKey(type)) {
        return byClass.get(type);
      }
    }
    throw new WorkerFault(object.getClass().getName() + " is no entity");
  }

  /** As in any program, a base's proxy is unwrapped to reach a property of a subtype. */
  public Slot slot(Object object, String name) {
    Entity type = typeOf(object);
    Object holder =
        type.attributes().stream().anyMatch(own -> own.name().equals(name))
            ? object
            : unproxy(object);
    Attribute attribute = typeOf(holder).attribute(name);
    return Slot.of(holder, classOf(typeOf(holder)), attribute, 0);
  }

  public Accessor accessor(Object object, String field) {
    return Accessor.of(classOf(typeOf(object)), field);
  }

  /** The object as this relation can hold it, which a base's proxy may not be. */
  public Object asTarget(Attribute relation, Object object) {
    return classOf(named(relation.target())).isInstance(object) ? object : unproxy(object);
  }

  public Object behind(Object object) {
    return ProviderFailure.call(() -> provider.behind(object));
  }

  public boolean isLoaded(Object object) {
    return ProviderFailure.call(() -> provider.isLoaded(unit.factory(), object));
  }

  /** Whether the property of a loaded object can be read without loading anything. */
  public boolean isAtHand(Slot slot) {
    Attribute property = slot.property();
    String outermost = property.fields().get(0);
    boolean isLink = property.shape() == Shape.TO_ONE;
    if (isLink && property.path().isEmpty()) {
      return ProviderFailure.call(
          () -> provider.holdsTarget(unit.factory(), slot.holder(), outermost));
    }
    return (!isLink || provider.proxiesEmbeddedLinks())
        && ProviderFailure.call(() -> provider.isLoaded(unit.factory(), slot.holder(), outermost));
  }

  private Object unproxy(Object object) {
    return ProviderFailure.call(() -> provider.unproxy(object));
  }
}
