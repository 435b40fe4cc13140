/** The specification binds all three providers. Each adds only what its own documents say. */
import type { Entry, ProfileDeclaration } from '../../../oracle/profile/profile.js';
import { JPA } from './spec.js';

function docs<const Value>(value: Value, title: string, url: string, versions = '*'): Entry<Value>[] {
  return [{ value, source: { basis: 'docs', title, url }, versions }];
}

const HIBERNATE_DOCS = 'https://docs.hibernate.org/orm/7.4';
const HIBERNATE_CODE =
  'https://github.com/hibernate/hibernate-orm/blob/7.4/hibernate-core/src/main/java/org/hibernate';
const ECLIPSELINK_CODE =
  'https://github.com/eclipse-ee4j/eclipselink/blob/5.0.0/jpa/org.eclipse.persistence.jpa/src/main/java/org/eclipse/persistence';
const OPENJPA_DOCS = 'https://openjpa.apache.org/builds/4.1.1/apache-openjpa/docs/manual.html';

function refusal(value: string, className: string): Entry<string>[] {
  const url = `${HIBERNATE_CODE}/boot/model/internal/${className}.java`;
  return [{ value, source: { basis: 'code', title: `Hibernate, ${className}`, url }, versions: '*' }];
}

const NO_NESTING: ProfileDeclaration['cannot'] = {
  'nested-block': [
    {
      value: 'An EntityTransaction cannot begin while it is active, and has no savepoints.',
      source: {
        basis: 'spec',
        title: 'Jakarta Persistence 3.2, 7.5.3 The EntityTransaction Interface',
        url: 'https://jakarta.ee/specifications/persistence/3.2/jakarta-persistence-spec-3.2',
      },
      versions: '*',
    },
  ],
};

export const HIBERNATE: ProfileDeclaration = {
  semantics: {
    ...JPA,
    // Its Javadoc and its guide disagree on whether an EntityManager accepts a detached object for removal.
    detachedRemove: [],
    readOnlyEntity: docs(
      'ignored',
      'Hibernate Javadoc, @Immutable',
      `${HIBERNATE_DOCS}/javadocs/org/hibernate/annotations/Immutable.html`,
    ),
    inverseSide: docs(
      'unchecked',
      'Hibernate Javadoc, hibernate.unowned_association_transient_check',
      `${HIBERNATE_DOCS}/javadocs/org/hibernate/cfg/PersistenceSettings.html`,
    ),
  },
  cannot: {
    ...NO_NESTING,
    'joined-key-from-composites': refusal(
      'Start-up fails on a joined subtype, since no column of the derived key is known yet when it is bound.',
      'AnnotatedJoinColumn',
    ),
    'one-to-one-beside-composites': refusal(
      'Start-up fails, since the one-to-one is taken for the whole key before the other parts have columns.',
      'ToOneBinder',
    ),
    'several-eager-bags': [
      {
        value: 'Start-up fails with a MultipleBagFetchException.',
        source: {
          basis: 'docs',
          title: 'Hibernate Javadoc, MultipleBagFetchException',
          url: 'https://docs.hibernate.org/orm/5.6/javadocs/org/hibernate/loader/MultipleBagFetchException.html',
        },
        versions: '<6',
      },
    ],
  },
};

export const ECLIPSELINK: ProfileDeclaration = {
  semantics: {
    ...JPA,
    subtypeKeys: [
      {
        value: 'to-root',
        source: {
          basis: 'code',
          title: 'EclipseLink, DefaultTableGenerator',
          url: 'https://github.com/eclipse-ee4j/eclipselink/blob/5.0.0/foundation/org.eclipse.persistence.core/src/main/java/org/eclipse/persistence/tools/schemaframework/DefaultTableGenerator.java',
        },
        versions: '*',
      },
    ],
  },
  cannot: {
    ...NO_NESTING,
    'deep-key-beside-joined-key': [
      {
        value:
          'A joined subtype needs its derived key as an embedded id, and those lose columns when nested.',
        source: {
          basis: 'code',
          title: 'EclipseLink, ObjectAccessor',
          url: `${ECLIPSELINK_CODE}/internal/jpa/metadata/accessors/mappings/ObjectAccessor.java`,
        },
        versions: '*',
      },
    ],
    listener: docs(
      'Its events concern an entity or a session. None is raised for the update of a collection.',
      'EclipseLink Javadoc, DescriptorEventListener',
      'https://eclipse.dev/eclipselink/api/4.0/eclipselink/org/eclipse/persistence/descriptors/DescriptorEventListener.html',
    ),
  },
};

export const OPENJPA: ProfileDeclaration = {
  semantics: JPA,
  cannot: {
    ...NO_NESTING,
    listener: docs(
      'Its events concern an entity or a transaction. None is raised for the update of a collection.',
      'OpenJPA manual, Monitoring Life Cycle Events',
      `${OPENJPA_DOCS}#ref_guide_runtime_pm_event`,
    ),
  },
};
