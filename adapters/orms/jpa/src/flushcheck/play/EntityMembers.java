package flushcheck.play;

import flushcheck.model.Model;
import flushcheck.model.ProviderFailure;
import flushcheck.protocol.Mapping.Attribute;
import flushcheck.protocol.Mapping.Container;
import flushcheck.protocol.WorkerFault;
import java.util.Collection;
import java.util.List;

/** A collection of entities. Only an unchecked add can give it a member twice. */
record EntityMembers(Model model, Names names, Attribute property, Collection<Object> collection)
    implements Members {
  @Override
  public void add(String member) {
    addAbsent(resolve(member));
  }

  /** Without a look at the members, so that a provider may queue it and load nothing. */
  void addUnchecked(String member) {
    Object added = resolve(member);
    ProviderFailure.run(() -> collection.add(added));
  }

  @Override
  public void drop(String member) {
    Object dropped = resolve(member);
    ProviderFailure.run(() -> collection.remove(dropped));
  }

  @Override
  public void edit(String member, String to) {
    throw new WorkerFault(property.name() + " holds no values");
  }

  @Override
  public void clear() {
    ProviderFailure.run(collection::clear);
  }

  @Override
  public void replace(List<String> members) {
    List<Object> wanted = members.stream().map(this::resolve).toList();
    if (property.container() == Container.LIST) {
      clear();
    } else {
      ProviderFailure.run(() -> collection.retainAll(wanted));
    }
    wanted.forEach(this::addAbsent);
  }

  @Override
  public void dropEach() {
    ProviderFailure.loop(
        collection, member -> ProviderFailure.run(() -> collection.remove(member)));
  }

  private void addAbsent(Object member) {
    if (!ProviderFailure.call(() -> collection.contains(member))) {
      ProviderFailure.run(() -> collection.add(member));
    }
  }

  /** In a hierarchy, the collection may hold a proxy of the named object, or the reverse. */
  private Object resolve(String name) {
    Object named = names.get(name);
    if (model.typeOf(named).inHierarchy()) {
      for (Object held : Containers.copyOf(collection)) {
        if (held != null && model.behind(held) == model.behind(named)) {
          return held;
        }
      }
    }
    return model.asTarget(property, named);
  }
}
