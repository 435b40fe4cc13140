/** The works that the profiles cite, and what Jakarta Persistence 3.2 requires of every provider. */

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

const HIBERNATE_DOCS = 'https://docs.hibernate.org/orm/';
const guideOf = (release: string) =>
  citing('docs', 'Hibernate User Guide', `${HIBERNATE_DOCS}${release}/userguide/html_single/`);
const javadocOf = (release: string) =>
  citing('docs', 'Hibernate Javadoc', `${HIBERNATE_DOCS}${release}/javadocs/org/hibernate/`);

export const guide = guideOf('7.4');
export const earlierGuide = guideOf('6.6');
export const javadoc = javadocOf('7.4');
export const earlierJavadoc = javadocOf('5.6');
export const hibernateCode = citing('code', 'Hibernate', 'https://github.com/hibernate/hibernate-orm/blob/');

export const eclipseLinkCode = citing(
  'code',
  'EclipseLink',
  'https://github.com/eclipse-ee4j/eclipselink/blob/5.0.0/',
);
export const eclipseLinkDocs = citing(
  'docs',
  'EclipseLink Javadoc',
  'https://eclipse.dev/eclipselink/api/4.0/eclipselink/org/eclipse/persistence/',
);
export const eclipseLinkGuide = citing(
  'docs',
  "EclipseLink User's Guide",
  'https://github.com/eclipse-ee4j/eclipselink/blob/master/docs/docs.ug/src/main/asciidoc/jpa/',
);
export const extensions = citing(
  'docs',
  'EclipseLink JPA Extensions Reference',
  'https://eclipse.dev/eclipselink/documentation/2.5/jpa/extensions/',
);

export const openJpaDocs = citing(
  'docs',
  'OpenJPA manual',
  'https://openjpa.apache.org/builds/4.1.1/apache-openjpa/docs/manual.html',
);

export const sqliteDocs = citing('docs', 'SQLite', 'https://www.sqlite.org/');
export const sqliteDriver = citing('code', 'SQLite JDBC driver', 'https://github.com/xerial/sqlite-jdbc/');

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
