/** Writes the listener to Hibernate's collection events. */

import { indent } from '../../../../../base/text.js';
import { LABEL } from '../../../../../scenario/layout.js';
import { block, literal } from '../../java/syntax.js';
import { roleOf } from '../../mapping/worker-source.js';
import type { Subject } from '../subject.js';

export function hasListeners({ mapping }: Subject): boolean {
  return mapping.associations.some(({ listener }) => listener);
}

export function oldMembersClass(subject: Subject): string {
  const { mapping, names } = subject;
  const cases = mapping.associations
    .filter(({ listener }) => listener)
    .map((end) => {
      const role = literal(roleOf(subject, end));
      const label = `((${names.entity(end.target)}) member).${names.getter(LABEL)}()`;
      return block(`if (${role}.equals(event.getCollection().getRole()))`, [
        `Object labels = old == null ? "unknown" : old.stream().map(member -> ${label}).toList();`,
        'System.out.println(moment + ": " + labels);',
      ]);
    });
  return `/** Prints a collection's stored snapshot before and after each of its updates. */
final class OldMembers {
  private OldMembers() {}

  static void listenTo(EntityManagerFactory factory) {
    EventListenerRegistry registry =
        factory
            .unwrap(SessionFactoryImplementor.class)
            .getServiceRegistry()
            .getService(EventListenerRegistry.class);
    PreCollectionUpdateEventListener before = event -> print("before update", event);
    PostCollectionUpdateEventListener after = event -> print("after update", event);
    registry.appendListeners(EventType.PRE_COLLECTION_UPDATE, before);
    registry.appendListeners(EventType.POST_COLLECTION_UPDATE, after);
  }

  private static void print(String moment, AbstractCollectionEvent event) {
    Object snapshot = event.getCollection().getStoredSnapshot();
    Collection<?> old = snapshot instanceof Map<?, ?> set ? set.values() : (Collection<?>) snapshot;
${indent(cases.join('\n'), 4)}
  }
}`;
}
