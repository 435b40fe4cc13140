/** The specification binds all three providers. Each adds only what its own documents say. */

import type { ProfileDeclaration } from '../../../oracle/profile/profile.js';
import { liftedBy } from '../cite.js';
import { ECLIPSELINK_OPTIONS, HIBERNATE_OPTIONS, OPENJPA_OPTIONS } from './option-profiles.js';
import {
  DEEP_KEY_BESIDE_JOINED_KEY,
  JOINED_KEY_FROM_COMPOSITES,
  ONE_TO_ONE_BESIDE_COMPOSITES,
  SEVERAL_EAGER_BAGS,
  TABLE_OF_SOFT_DELETED_OWNER,
} from './refusals.js';
import {
  earlierJavadoc,
  eclipseLinkCode,
  eclipseLinkDocs,
  eclipseLinkGuide,
  extensions,
  guide,
  hibernateCode,
  JPA,
  javadoc,
  openJpaDocs,
  spec,
} from './spec.js';
import { BULK_REFUSALS, ECLIPSELINK_VALUES, HIBERNATE_VALUES, OPENJPA_VALUES } from './value-profiles.js';

const BINDERS = '7.4/hibernate-core/src/main/java/org/hibernate/boot/model/internal/';

const NO_NESTING: ProfileDeclaration['cannot'] = {
  'nested-block': spec(
    'An EntityTransaction cannot begin while it is active, and has no savepoints.',
    '7.5.3 The EntityTransaction Interface',
  ),
};

export const HIBERNATE: ProfileDeclaration = {
  semantics: {
    ...JPA,
    ...HIBERNATE_VALUES.semantics,
    ...HIBERNATE_OPTIONS.semantics,
    // Its Javadoc and its guide disagree on whether an EntityManager accepts a detached object for removal.
    detachedRemove: [],
    readOnlyEntity: javadoc('ignored', '@Immutable', 'annotations/Immutable.html'),
    sharedRemoveCascade: guide(
      'cascades',
      'Associations > Unidirectional @ManyToMany',
      '#associations-many-to-many-unidirectional',
    ),
    sharedCollection: guide('forbidden', 'Collections', '#collections'),
    statementOrder: guide(
      'inserts-updates-deletes',
      'Flushing > Flush operation order',
      '#flushing-order',
      '<8',
    ),
    inverseSide: javadoc(
      'unchecked',
      'hibernate.unowned_association_transient_check',
      'cfg/PersistenceSettings.html',
    ),
  },
  cannot: { ...NO_NESTING, ...HIBERNATE_VALUES.cannot, ...HIBERNATE_OPTIONS.cannot },
  refuses: [
    ...HIBERNATE_OPTIONS.refuses,
    ...hibernateCode(JOINED_KEY_FROM_COMPOSITES, 'AnnotatedJoinColumn', `${BINDERS}AnnotatedJoinColumn.java`),
    ...hibernateCode(ONE_TO_ONE_BESIDE_COMPOSITES, 'ToOneBinder', `${BINDERS}ToOneBinder.java`),
    ...hibernateCode(
      TABLE_OF_SOFT_DELETED_OWNER,
      'CollectionBinder',
      `${BINDERS}CollectionBinder.java`,
      '>=7.4',
    ),
    ...earlierJavadoc(
      SEVERAL_EAGER_BAGS,
      'MultipleBagFetchException',
      'loader/MultipleBagFetchException.html',
      '<6',
    ),
  ],
};

export const ECLIPSELINK: ProfileDeclaration = {
  semantics: {
    ...JPA,
    ...ECLIPSELINK_VALUES.semantics,
    ...ECLIPSELINK_OPTIONS.semantics,
    sharedRemoveCascade: eclipseLinkGuide(
      'cascades',
      'Introduction to EclipseLink JPA > @ManyToOne and @ManyToMany',
      'Introduction_to_EclipseLink_JPA_%28ELUG%29.adoc',
    ),
    persistedDetached: liftedBy(
      'eclipselink.validate-existence=true',
      extensions('disputed', 'validate-existence', 'p_validate_existence.htm'),
    ),
    readOnlyEntity: extensions('forbidden', '@ReadOnly', 'a_readonly.htm'),
    statementOrder: liftedBy(
      'UnitOfWork.setShouldPerformDeletesFirst(true)',
      eclipseLinkDocs('deletes-last', 'UnitOfWork', 'sessions/UnitOfWork.html'),
    ),
    subtypeKeys: eclipseLinkCode(
      'to-root',
      'DefaultTableGenerator',
      'foundation/org.eclipse.persistence.core/src/main/java/org/eclipse/persistence/tools/schemaframework/DefaultTableGenerator.java',
    ),
  },
  refuses: [
    ...BULK_REFUSALS,
    ...ECLIPSELINK_OPTIONS.refuses,
    ...eclipseLinkCode(
      DEEP_KEY_BESIDE_JOINED_KEY,
      'ObjectAccessor',
      'jpa/org.eclipse.persistence.jpa/src/main/java/org/eclipse/persistence/internal/jpa/metadata/accessors/mappings/ObjectAccessor.java',
    ),
  ],
  cannot: {
    ...NO_NESTING,
    ...ECLIPSELINK_VALUES.cannot,
    ...ECLIPSELINK_OPTIONS.cannot,
    listener: eclipseLinkDocs(
      'Its events concern an entity or a session. None is raised for the update of a collection.',
      'DescriptorEventListener',
      'descriptors/DescriptorEventListener.html',
    ),
  },
};

export const OPENJPA: ProfileDeclaration = {
  semantics: {
    ...JPA,
    ...OPENJPA_VALUES.semantics,
    ...OPENJPA_OPTIONS.semantics,
    sharedRemoveCascade: openJpaDocs('cascades', 'Many To One > Cascade Type', '#jpa_overview_meta_cascade'),
  },
  refuses: [...BULK_REFUSALS, ...OPENJPA_OPTIONS.refuses],
  cannot: {
    ...NO_NESTING,
    ...OPENJPA_VALUES.cannot,
    ...OPENJPA_OPTIONS.cannot,
    listener: openJpaDocs(
      'Its events concern an entity or a transaction. None is raised for the update of a collection.',
      'Monitoring Life Cycle Events',
      '#ref_guide_runtime_pm_event',
    ),
  },
};
