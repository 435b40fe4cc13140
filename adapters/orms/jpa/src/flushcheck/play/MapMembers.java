package flushcheck.play;

import flushcheck.model.ProviderFailure;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A map of values. A member is `key=value`, or one word for both. */
record MapMembers(Elements elements, Map<Object, Object> map) implements Members {
  @SuppressWarnings("unchecked")
  static MapMembers of(Elements elements, Object container) {
    return new MapMembers(elements, (Map<Object, Object>) container);
  }

  @Override
  public void add(String member) {
    Object element = elements.create(valueOf(member));
    ProviderFailure.run(() -> map.put(keyOf(member), element));
  }

  @Override
  public void drop(String member) {
    ProviderFailure.run(() -> map.remove(keyOf(member)));
  }

  @Override
  public void edit(String member, String to) {
    Object element = ProviderFailure.call(() -> map.get(keyOf(member)));
    if (element == null) {
      return;
    }
    if (!keyOf(member).equals(keyOf(to))) {
      drop(member);
      add(to);
    } else if (elements.areMutable()) {
      elements.change(element, valueOf(to));
    } else {
      add(to);
    }
  }

  @Override
  public void clear() {
    ProviderFailure.run(map::clear);
  }

  @Override
  public void dropEach() {
    ProviderFailure.loop(
        ProviderFailure.call(map::keySet), key -> ProviderFailure.run(() -> map.remove(key)));
  }

  List<String> texts() {
    return ProviderFailure.call(() -> new LinkedHashMap<>(map)).entrySet().stream()
        .map(entry -> entry.getKey() + "=" + elements.textOf(entry.getValue()))
        .toList();
  }

  private static String keyOf(String member) {
    return member.split("=")[0];
  }

  private static String valueOf(String member) {
    return member.substring(member.indexOf('=') + 1);
  }
}
