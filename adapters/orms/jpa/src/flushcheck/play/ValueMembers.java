package flushcheck.play;

import flushcheck.model.ProviderFailure;
import flushcheck.protocol.Mapping.Element;
import java.util.Collection;
import java.util.List;
import java.util.Optional;

/** A bag, set or list of values. */
record ValueMembers(Elements elements, Collection<Object> collection) implements Members {
  @Override
  public void add(String member) {
    Object element = elements.create(member);
    ProviderFailure.run(() -> collection.add(element));
  }

  @Override
  public void drop(String member) {
    first(member).ifPresent(this::remove);
  }

  @Override
  public void edit(String member, String to) {
    first(member).ifPresent(element -> change(element, to));
  }

  @Override
  public void clear() {
    ProviderFailure.run(collection::clear);
  }

  @Override
  public void dropEach() {
    ProviderFailure.loop(collection, this::remove);
  }

  /** A set would lose an element whose hash code changed, so there it is exchanged. */
  private void change(Object element, String to) {
    boolean hashedByValue =
        !(collection instanceof List) && elements.kind() != Element.EMBEDDABLE_WITHOUT_EQUALITY;
    if (hashedByValue) {
      remove(element);
      add(to);
    } else if (elements.areMutable()) {
      elements.change(element, to);
    } else {
      List<Object> list = (List<Object>) collection;
      ProviderFailure.run(() -> list.set(list.indexOf(element), to));
    }
  }

  private void remove(Object element) {
    ProviderFailure.run(() -> collection.remove(element));
  }

  private Optional<Object> first(String member) {
    return Containers.copyOf(collection).stream()
        .filter(element -> element != null && elements.textOf(element).equals(member))
        .findFirst();
  }

  List<String> texts() {
    return Containers.copyOf(collection).stream().map(elements::textOf).toList();
  }
}
