package flushcheck.unit;

import flushcheck.model.Accessor;
import flushcheck.protocol.Mapping;
import flushcheck.provider.CollectionListener;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** What the listeners of a mapping's collections were told during a request. */
public final class CollectionNotes implements CollectionListener {
  private final Set<String> roles;
  private final List<String> notes = new ArrayList<>();

  CollectionNotes(Set<String> roles) {
    this.roles = roles;
  }

  boolean areWanted() {
    return !roles.isEmpty();
  }

  @Override
  public void tell(String moment, String role, Collection<?> oldMembers) {
    if (roles.contains(role)) {
      notes.add(moment + ": " + (oldMembers == null ? "unknown" : labelsOf(oldMembers)));
    }
  }

  public void clear() {
    notes.clear();
  }

  public List<String> taken() {
    return List.copyOf(notes);
  }

  private static String labelsOf(Collection<?> members) {
    return members.stream()
        .map(member -> String.valueOf(Accessor.of(member.getClass(), Mapping.LABEL).get(member)))
        .sorted()
        .collect(Collectors.joining(", "));
  }
}
