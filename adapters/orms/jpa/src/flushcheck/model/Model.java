package flushcheck.model;

import flushcheck.protocol.Layout;
import flushcheck.protocol.WorkerFault;
import flushcheck.provider.Provider;
import flushcheck.source.JavaNames;
import flushcheck.source.KeyShape;
import flushcheck.unit.Unit;
import java.util.HashMap;
import java.util.Map;

/** The entity types of a unit, and the provider's objects as instances of them. */
public final class Model {
  private final Unit unit;
  private final Provider provider;
  private final Map<String, EntityType> byName = new HashMap<>();
  private final Map<Class<?>, EntityType> byClass = new HashMap<>();

  public Model(Unit unit) {
    this.unit = unit;
    this.provider = unit.provider();
    for (Layout.Entity entity : layout().entities()) {
      Class<?> javaClass = classes().named(JavaNames.className(entity.name()));
      EntityType type = new EntityType(layout(), entity, javaClass, byName.get(entity.base()));
      byName.put(entity.name(), type);
      byClass.put(javaClass, type);
    }
  }

  public Layout layout() {
    return unit.layout();
  }

  public KeyShape keyShape(Layout.Entity entity) {
    return KeyShape.of(layout(), entity, provider.derivation(layout()));
  }

  public Classes classes() {
    return new Classes(unit.loader());
  }

  public EntityType named(String entity) {
    EntityType type = byName.get(entity);
    if (type == null) {
      throw new WorkerFault("No entity is named \"" + entity + "\"");
    }
    return type;
  }

  /** A proxy is an instance of a subclass, and may have only a base of its row's type. */
  public EntityType typeOf(Object object) {
    for (Class<?> type = object.getClass(); type != null; type = type.getSuperclass()) {
      if (byClass.containsKey(type)) {
        return byClass.get(type);
      }
    }
    throw new WorkerFault(object.getClass().getName() + " is no entity");
  }

  /** As in any program, a base's proxy is unwrapped to reach a property of a subtype. */
  public Slot slot(Object object, String name) {
    Object holder = typeOf(object).property(name) == null ? unproxy(object) : object;
    EntityType type = typeOf(holder);
    if (type.property(name) == null) {
      throw new WorkerFault(type.entity().name() + " has no property \"" + name + "\"");
    }
    return new Slot(holder, type.property(name));
  }

  /** The object as this relation can hold it, which a base's proxy may not be. */
  public Object asTarget(Property relation, Object object) {
    return named(relation.target()).javaClass().isInstance(object) ? object : unproxy(object);
  }

  public Object behind(Object object) {
    return ProviderFailure.call(() -> provider.behind(object));
  }

  public boolean isLoaded(Object object) {
    return ProviderFailure.call(() -> provider.isLoaded(unit.factory(), object));
  }

  /** Whether the property of a loaded object can be read without loading anything. */
  public boolean isAtHand(Slot slot) {
    String field = JavaNames.field(slot.property().name());
    return ProviderFailure.call(
        () ->
            slot.property().shape() == Property.Shape.TO_ONE
                ? provider.holdsTarget(unit.factory(), slot.holder(), field)
                : provider.isLoaded(unit.factory(), slot.holder(), field));
  }

  private Object unproxy(Object object) {
    return ProviderFailure.call(() -> provider.unproxy(object));
  }
}
