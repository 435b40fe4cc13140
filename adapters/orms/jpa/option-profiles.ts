/** What each provider has of supplied values, locks, special loads, column options and settings. */

import type { ProfileDeclaration } from '../../../oracle/profile/profile.js';
import { onlyOn } from '../cite.js';
import {
  CACHE_BESIDE_DIRECT_WRITE,
  CACHE_BESIDE_SECOND_WRITER,
  CASCADING_RELOAD,
  DEFAULT_OUTSIDE_DYNAMIC_INSERT,
  EMBEDDED_INTERCEPTED_FIELD,
  ENHANCED_EDIT_IN_PLACE,
  LOCKED_READ_ONLY_OBJECT,
} from './refusals.js';
import { eclipseLinkDocs, extensions, guide, hibernateCode, javadoc, openJpaDocs, spec } from './spec.js';

type Part = Required<Pick<ProfileDeclaration, 'semantics' | 'cannot' | 'refuses'>>;

const MANAGER = '3.2 EntityManager Interface';
const ANNOTATIONS = '11.1 Annotations for Object/Relational Mapping';
const GENERATED = ['@Generated', 'annotations/Generated.html'] as const;
const INTERCEPTOR = ['Interceptor', 'Interceptor.html'] as const;
const SOFT_DELETE = ['Soft Delete', '#soft-delete'] as const;

const NO_FORK = spec('A transaction has no inner blocks, and a context cannot be forked.', MANAGER);
const NO_PATCH = spec('No call gives an object its values from plain data.', MANAGER);

const COMMON: Part['cannot'] = {
  'sql-value': spec(
    'An attribute holds a value of its own type, and never SQL.',
    '2.2 Persistent Fields and Properties',
  ),
  'shared-fork': NO_FORK,
  'fresh-fork': NO_FORK,
  patch: NO_PATCH,
  'patch-as-text': NO_PATCH,
  'unmapped-patch': NO_PATCH,
  'special-patch-key': NO_PATCH,
  preload: NO_PATCH,
  'writable-key-field': spec(
    'Of two attributes for one column, one must be neither insertable nor updatable.',
    '11.1.9 Column Annotation',
  ),
};

const COMMON_REFUSALS = [
  ...spec(CASCADING_RELOAD, '3.3.5 Refreshing an Entity Instance'),
  ...spec(CACHE_BESIDE_SECOND_WRITER, '3.10 Caching'),
];

/** It has `null-key` in every release, since the changelog of 7.4.0.CR1 lists its failure, HHH-19056, as a bug. */
export const HIBERNATE_OPTIONS: Part = {
  semantics: {
    suppliedValues: javadoc('read-back', ...GENERATED),
    nullOverDefault: guide(
      'defaulted',
      'Default value for a database column',
      '#schema-generation-column-default-value',
    ),
    softDelete: guide('marks', ...SOFT_DELETE),
    partialState: javadoc('left-alone', 'Session.setReadOnly', 'Session.html'),
  },
  cannot: {
    ...COMMON,
    'column-default': javadoc(
      'A value that is read back can also be assigned from version 6.2.',
      ...GENERATED,
      '<6.2',
    ),
    'upsert-hook': javadoc('An interceptor hears of upserts from version 7.', ...INTERCEPTOR, '<7'),
    'partial-load': guide(
      'The mapping, and not the load, says which basic attributes are lazy.',
      'Lazy attribute loading',
      '#BytecodeEnhancement-lazy-loading',
    ),
    'soft-delete': [
      ...guide('A soft delete can store its time from version 7.', ...SOFT_DELETE, '<7'),
      ...onlyOn(
        ['sqlite'],
        hibernateCode(
          'On SQLite the mark is text, and not a number as other instants are.',
          'SQLiteDialect',
          '7.4/hibernate-community-dialects/src/main/java/org/hibernate/community/dialect/SQLiteDialect.java',
        ),
      ),
    ],
    restore: guide('No call takes the mark of a soft delete away.', ...SOFT_DELETE),
    unbatched: guide('JDBC batching is off unless it is asked for.', 'Batching', '#batch'),
    'joined-loads': guide('An eager relation is joined anyway.', 'Fetching', '#fetching'),
  },
  refuses: [
    ...COMMON_REFUSALS,
    ...javadoc(CACHE_BESIDE_DIRECT_WRITE, 'StatelessSession', 'StatelessSession.html', '<7'),
    ...guide(ENHANCED_EDIT_IN_PLACE, 'In-line dirty tracking', '#BytecodeEnhancement-dirty-tracking'),
    ...javadoc(DEFAULT_OUTSIDE_DYNAMIC_INSERT, '@DynamicInsert', 'annotations/DynamicInsert.html'),
    ...javadoc(EMBEDDED_INTERCEPTED_FIELD, ...INTERCEPTOR),
    ...javadoc(
      LOCKED_READ_ONLY_OBJECT,
      'UnsupportedLockAttemptException',
      'UnsupportedLockAttemptException.html',
    ),
  ],
};

const NO_STAMP = spec('No annotation stamps a time. A callback that does so is a hook.', ANNOTATIONS);
const NO_SOFT_DELETE = spec('No annotation turns a delete into an update.', ANNOTATIONS);

/** For the providers that add none of these to the specification. */
const STANDARD: Part['cannot'] = {
  ...COMMON,
  'creation-stamp': NO_STAMP,
  'update-stamp': NO_STAMP,
  'upsert-hook': spec('JPQL has only update and delete.', '4.11 Bulk Update and Delete Operations'),
  'reading-callback': spec(
    'A callback should not access other entities.',
    '3.6.2 Lifecycle Callback Methods',
  ),
  'null-key': spec(
    'A key that is mapped by Id on its relations has no key object in the entity.',
    '2.4.2 Primary Keys Corresponding to Derived Identities',
  ),
  'natural-id': spec('No annotation marks a natural id.', ANNOTATIONS),
  'soft-delete': NO_SOFT_DELETE,
  restore: NO_SOFT_DELETE,
};

const STANDARD_REFUSALS = [
  ...COMMON_REFUSALS,
  ...spec(CACHE_BESIDE_DIRECT_WRITE, '4.11 Bulk Update and Delete Operations'),
];

const NO_RETURNING = extensions(
  'It reads a value back only on Oracle, or through a stored procedure.',
  '@ReturnInsert',
  'a_returninsert.htm',
);

export const ECLIPSELINK_OPTIONS: Part = {
  semantics: { partialState: spec('left-alone', '3.8.1.1 Fetch Graph Semantics') },
  cannot: {
    ...STANDARD,
    'column-default': NO_RETURNING,
    'generated-column': NO_RETURNING,
    'flush-hook': eclipseLinkDocs(
      'A listener of the session learns what has changed only once the changes are computed.',
      'SessionEventListener',
      'sessions/SessionEventListener.html',
    ),
    'read-only-load': extensions(
      'A read-only result is shared, and must not be edited.',
      'read-only',
      'q_read_only.htm',
    ),
    'referenced-field': spec(
      'A join column that references no primary key is optional for a provider.',
      '11.1.26 JoinColumn Annotation',
    ),
    unbatched: extensions(
      'Batch writing is off unless it is asked for.',
      'jdbc.batch-writing',
      'p_jdbc_batchwriting.htm',
    ),
    enhanced: extensions('Entities are woven anyway.', 'weaving', 'p_weaving.htm'),
    'dynamic-update': extensions(
      'An update has only the changed columns anyway.',
      '@ChangeTracking',
      'a_changetracking.htm',
    ),
    'separate-loads': extensions(
      'A relation has a query of its own anyway.',
      '@JoinFetch',
      'a_joinfetch.htm',
    ),
  },
  refuses: STANDARD_REFUSALS,
};

const NO_READ_BACK = openJpaDocs(
  'It reads back only an auto-increment column.',
  'Autoassign / Identity Strategy Caveats',
  '#ref_guide_pc_oid_pkgen_autoinc',
);
const ENHANCEMENT = ['Enhancement', '#ref_guide_pc_enhance'] as const;

export const OPENJPA_OPTIONS: Part = {
  semantics: { partialState: openJpaDocs('left-alone', 'Fetch Groups', '#ref_guide_fetch') },
  cannot: {
    ...STANDARD,
    'column-default': NO_READ_BACK,
    'generated-column': NO_READ_BACK,
    'read-only-load': openJpaDocs('Only a mapping can make a field read-only.', 'Read-Only', '#read-only'),
    'ordered-writes': openJpaDocs(
      'Its default update manager orders statements anyway.',
      'Statement Batching',
      '#ref_guide_dbsetup_stmtbatch',
    ),
    enhanced: openJpaDocs('Entities are enhanced anyway.', ...ENHANCEMENT),
    'dynamic-update': openJpaDocs('An update has only the dirty fields anyway.', ...ENHANCEMENT),
  },
  refuses: STANDARD_REFUSALS,
};
