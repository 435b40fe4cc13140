/** What Jakarta Persistence 3.2 requires of every provider. */

import type { ProfileDeclaration } from '../../../oracle/profile/profile.js';
import { citing } from '../cite.js';

const URL = 'https://jakarta.ee/specifications/persistence/3.2/jakarta-persistence-spec-3.2';

export const spec = citing('spec', 'Jakarta Persistence 3.2', URL);

/** The next version limits the checks of a flush to the relations that an object owns. */
export const draft = citing(
  'spec',
  'Jakarta Persistence 4.0 draft',
  'https://github.com/jakartaee/persistence/tree/main/spec/src/main/asciidoc',
);

const RELATIONSHIPS = '2.11 Entity Relationships';
const SYNCHRONIZATION = '3.3.4 Synchronization to the Database';

export const JPA: ProfileDeclaration['semantics'] = {
  flush: spec('unit-of-work', SYNCHRONIZATION),
  sides: spec('owner', SYNCHRONIZATION),
  unloaded: spec('loaded-on-access', '3.3.3 Removal'),
  lazyLoading: spec('hint', '11.1.42 OneToOne Annotation'),
  requiredRelation: spec('checked-until-deleted', '11.1.31 ManyToOne Annotation'),
  persistCascade: spec('at-call-and-flush', '3.3.2 Persisting an Entity Instance'),
  removeCascade: spec('at-call', '3.3.3 Removal'),
  sharedRemoveCascade: spec('not-portable', RELATIONSHIPS),
  orphanRemoval: spec('deletes', RELATIONSHIPS),
  orphanRemovalCascades: spec(true, RELATIONSHIPS),
  orphansCascade: spec(true, RELATIONSHIPS),
  relinkedOrphan: spec('not-portable', RELATIONSHIPS),
  restoredOrphan: spec('disputed', RELATIONSHIPS),
  removedOnInverse: draft('disputed', 'Synchronization to the Database'),
  orphanOrder: spec('not-portable', RELATIONSHIPS),
  unsavedTarget: spec('rejected', SYNCHRONIZATION),
  removedTarget: spec('revived-or-rejected', SYNCHRONIZATION),
  nullCollection: spec('orphans', '11.1.41 OneToMany Annotation'),
  merge: spec('copies-all', '3.3.7.1 Merging Detached Entity State'),
  detach: spec('stops-writes', '3.3.6 Evicting an Entity Instance from the Persistence Context'),
  refresh: spec('cascades', '3.3.5 Refreshing an Entity Instance'),
  refreshedRelations: spec('reloaded', '3.3.5 Refreshing an Entity Instance'),
  detachedTarget: spec('linked', SYNCHRONIZATION),
  detachedPersist: spec('rejected', '3.3.2 Persisting an Entity Instance'),
  detachedRemove: spec('rejected', '3.3.3 Removal'),
  autoFlush: spec('as-needed', '3.11.2 Queries and Flush Mode'),
  identity: spec('one-object-a-row', '7.1 Persistence Contexts'),
  version: spec('raised', '3.5.2 Entity Versions and Optimistic Locking'),
  staleVersion: spec('checked', '3.5.2 Entity Versions and Optimistic Locking'),
  locks: spec('checked', '3.5.4 Lock Modes'),
  suppliedValues: spec('read-back', '3.6.3 Semantics of the Life Cycle Callback Methods for Entities'),
  listOrder: spec('kept', '11.1.44 OrderColumn Annotation'),
  readOnlyRelation: spec('ignored', '11.1.26 JoinColumn Annotation'),
  changedKey: spec('forbidden', '2.4 Primary Keys and Entity Identity'),
  inPlaceEdits: spec('tracked', SYNCHRONIZATION),
  lifecycle: spec('reversible', '3.3.2 Persisting an Entity Instance'),
};
