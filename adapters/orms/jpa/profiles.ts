/** The specification binds all three providers. Each adds only what its own documents say. */

import type { ProfileDeclaration, ProfileEntry, Source } from '../../../oracle/profile/profile.js';
import {
  hasDeepKeyBesideJoinedKey,
  hasJoinedKeyFromComposites,
  hasOneToOneBesideComposites,
  hasSeveralEagerBags,
} from './refusals.js';
import { JPA, spec } from './spec.js';

function cite<const Value>(value: Value, source: Source, versions = '*'): ProfileEntry<Value>[] {
  return [{ value, source, versions }];
}

const docs = (title: string, url: string): Source => ({ basis: 'docs', title, url });
const code = (title: string, url: string): Source => ({ basis: 'code', title, url });

const HIBERNATE_DOCS = 'https://docs.hibernate.org/orm/7.4';
const HIBERNATE_CODE =
  'https://github.com/hibernate/hibernate-orm/blob/7.4/hibernate-core/src/main/java/org/hibernate';
const ECLIPSELINK_CODE =
  'https://github.com/eclipse-ee4j/eclipselink/blob/5.0.0/jpa/org.eclipse.persistence.jpa/src/main/java/org/eclipse/persistence';
const OPENJPA_DOCS = 'https://openjpa.apache.org/builds/4.1.1/apache-openjpa/docs/manual.html';

const binder = (name: string): Source =>
  code(`Hibernate, ${name}`, `${HIBERNATE_CODE}/boot/model/internal/${name}.java`);

const NO_NESTING: ProfileDeclaration['cannot'] = {
  'nested-block': spec(
    'An EntityTransaction cannot begin while it is active, and has no savepoints.',
    '7.5.3 The EntityTransaction Interface',
  ),
};

export const HIBERNATE: ProfileDeclaration = {
  semantics: {
    ...JPA,
    // Its Javadoc and its guide disagree on whether an EntityManager accepts a detached object for removal.
    detachedRemove: [],
    readOnlyEntity: cite(
      'ignored',
      docs(
        'Hibernate Javadoc, @Immutable',
        `${HIBERNATE_DOCS}/javadocs/org/hibernate/annotations/Immutable.html`,
      ),
    ),
    inverseSide: cite(
      'unchecked',
      docs(
        'Hibernate Javadoc, hibernate.unowned_association_transient_check',
        `${HIBERNATE_DOCS}/javadocs/org/hibernate/cfg/PersistenceSettings.html`,
      ),
    ),
  },
  cannot: NO_NESTING,
  refuses: [
    ...cite(
      {
        applies: hasJoinedKeyFromComposites,
        reason:
          'Start-up fails on a joined subtype, since no column of the derived key is known yet when it is bound.',
      },
      binder('AnnotatedJoinColumn'),
    ),
    ...cite(
      {
        applies: hasOneToOneBesideComposites,
        reason:
          'Start-up fails, since the one-to-one is taken for the whole key before the other parts have columns.',
      },
      binder('ToOneBinder'),
    ),
    ...cite(
      { applies: hasSeveralEagerBags, reason: 'Start-up fails with a MultipleBagFetchException.' },
      docs(
        'Hibernate Javadoc, MultipleBagFetchException',
        'https://docs.hibernate.org/orm/5.6/javadocs/org/hibernate/loader/MultipleBagFetchException.html',
      ),
      '<6',
    ),
  ],
};

export const ECLIPSELINK: ProfileDeclaration = {
  semantics: {
    ...JPA,
    subtypeKeys: cite(
      'to-root',
      code(
        'EclipseLink, DefaultTableGenerator',
        'https://github.com/eclipse-ee4j/eclipselink/blob/5.0.0/foundation/org.eclipse.persistence.core/src/main/java/org/eclipse/persistence/tools/schemaframework/DefaultTableGenerator.java',
      ),
    ),
  },
  refuses: cite(
    {
      applies: hasDeepKeyBesideJoinedKey,
      reason: 'A joined subtype needs its derived key as an embedded id, and those lose columns when nested.',
    },
    code(
      'EclipseLink, ObjectAccessor',
      `${ECLIPSELINK_CODE}/internal/jpa/metadata/accessors/mappings/ObjectAccessor.java`,
    ),
  ),
  cannot: {
    ...NO_NESTING,
    listener: cite(
      'Its events concern an entity or a session. None is raised for the update of a collection.',
      docs(
        'EclipseLink Javadoc, DescriptorEventListener',
        'https://eclipse.dev/eclipselink/api/4.0/eclipselink/org/eclipse/persistence/descriptors/DescriptorEventListener.html',
      ),
    ),
  },
};

export const OPENJPA: ProfileDeclaration = {
  semantics: JPA,
  cannot: {
    ...NO_NESTING,
    listener: cite(
      'Its events concern an entity or a transaction. None is raised for the update of a collection.',
      docs('OpenJPA manual, Monitoring Life Cycle Events', `${OPENJPA_DOCS}#ref_guide_runtime_pm_event`),
    ),
  },
};
