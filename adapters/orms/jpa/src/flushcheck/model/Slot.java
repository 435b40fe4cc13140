package flushcheck.model;

import flushcheck.protocol.Mapping.Attribute;
import java.util.ArrayList;
import java.util.List;

/** One property of one object. `way` leads through the embedded values around the property. */
public record Slot(Object holder, Attribute property, List<Accessor> way, Accessor accessor) {
  /** The holder is an entity, or the embedded value at this depth of the property's path. */
  public static Slot of(Object holder, Class<?> type, Attribute property, int depth) {
    List<Accessor> way = new ArrayList<>();
    Class<?> declaring = type;
    for (String field : property.path().subList(depth, property.path().size())) {
      Accessor next = Accessor.of(declaring, field);
      way.add(next);
      declaring = next.getter().getReturnType();
    }
    return new Slot(holder, property, way, Accessor.of(declaring, property.field()));
  }

  public Class<?> type() {
    return accessor.getter().getReturnType();
  }

  /** Null if an embedded value on the way is null. */
  public Object get() {
    Object declarer = holder;
    for (Accessor next : way) {
      declarer = declarer == null ? null : next.get(declarer);
    }
    return declarer == null ? null : accessor.get(declarer);
  }

  /** It first makes the embedded values on the way that are null. */
  public void set(Object value) {
    Object declarer = holder;
    for (Accessor next : way) {
      if (next.get(declarer) == null) {
        next.set(declarer, Model.create(next.getter().getReturnType()));
      }
      declarer = next.get(declarer);
    }
    accessor.set(declarer, value);
  }
}
