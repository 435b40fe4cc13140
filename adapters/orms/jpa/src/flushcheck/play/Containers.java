package flushcheck.play;

import flushcheck.model.ProviderFailure;
import flushcheck.model.Slot;
import flushcheck.protocol.Mapping.Attribute;
import flushcheck.protocol.Mapping.Container;
import jakarta.persistence.PersistenceException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The collection objects in properties, each a Collection or a Map. */
final class Containers {
  private final Set<Attribute> nulled = new HashSet<>();

  static Object empty(Container kind) {
    return switch (kind) {
      case BAG, LIST -> new ArrayList<>();
      case SET -> new LinkedHashSet<>();
      case MAP -> new LinkedHashMap<>();
    };
  }

  static Object unmodifiable(Container kind, Object container) {
    return switch (kind) {
      case BAG, LIST -> Collections.unmodifiableList((List<?>) container);
      case SET -> Collections.unmodifiableSet((Set<?>) container);
      case MAP -> Collections.unmodifiableMap((Map<?, ?>) container);
    };
  }

  @SuppressWarnings("unchecked")
  static Collection<Object> asCollection(Object container) {
    return (Collection<Object>) container;
  }

  /** Loads the collection. */
  static List<Object> copyOf(Object container) {
    return ProviderFailure.call(() -> new ArrayList<>(asCollection(container)));
  }

  void install(Slot slot, Object container) {
    if (container == null) {
      nulled.add(slot.property());
    }
    slot.set(container);
  }

  /** Null only where the case itself has assigned null, which a merge may have copied. */
  Object held(Slot slot) {
    Object container = slot.get();
    if (container == null && !nulled.contains(slot.property())) {
      // OpenJPA's way to refuse a collection that was not loaded before its owner was detached.
      throw new ProviderFailure(
          new PersistenceException("The provider left " + slot.property().name() + " null"));
    }
    return container;
  }

  /** A program that has assigned null makes a new collection before it edits one. */
  Object editable(Slot slot) {
    if (held(slot) == null) {
      slot.set(empty(slot.property().container()));
    }
    return slot.get();
  }
}
