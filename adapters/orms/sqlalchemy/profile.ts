/** What SQLAlchemy's manual promises. Where it is silent there is no entry, whatever a release does. */

import type { ProfileDeclaration, Refusal } from '../../../oracle/profile/profile.js';
import { citing, onlyOn } from '../cite.js';

const docs = citing('docs', 'SQLAlchemy manual', 'https://docs.sqlalchemy.org/en/20/orm/', '>=2');

const ORPHANS = ['Cascades > delete-orphan', 'cascades.html#delete-orphan'] as const;
const DELETING = ['Session Basics > Deleting', 'session_basics.html#deleting'] as const;
const ORDERING = ['Ordering List', 'extensions/orderinglist.html'] as const;
const BULK_REPLACE = [
  'Events > bulk_replace',
  'events.html#sqlalchemy.orm.AttributeEvents.bulk_replace',
] as const;

const BULK = ['ORM-Enabled INSERT, UPDATE, and DELETE statements', 'queryguide/dml.html'] as const;
const COMPOSITES = ['Composite Column Types', 'composites.html'] as const;
const MUTABLE = ['Mutation Tracking', 'extensions/mutable.html'] as const;

const VERSIONING = ['Configuring a Version Counter', 'versioning.html'] as const;
const SESSION = ['Session API > Session', 'session_api.html#sqlalchemy.orm.Session'] as const;
const MAPPER = ['Mapping API > Mapper', 'mapping_api.html#sqlalchemy.orm.Mapper'] as const;

const NO_FORK = docs('A Session has savepoints, and no call that forks it.', ...SESSION);
const NO_PATCH = docs('No call assigns plain data to an object that exists.', ...SESSION);
const NO_VERSION_LOCK = docs(
  'A version is checked and raised only with a write of its row, and no lock mode asks for either.',
  ...VERSIONING,
);
const NO_SOFT_DELETE = docs(
  'No mapping deletes softly. A program can only add a criterion of its own to each query.',
  'Session Events > Adding global WHERE / ON criteria',
  'session_events.html#adding-global-where-on-criteria',
);
const INSTRUMENTED = docs(
  'Every mapped attribute is a descriptor that loads lazily and tracks its changes.',
  'Glossary > instrumentation',
  '../glossary.html#term-instrumentation',
);

const ON_DUPLICATE_KEY = onlyOn(
  ['mariadb', 'mysql'],
  docs(
    'on_duplicate_key_update takes neither a condition nor an empty list of changes.',
    'ORM "upsert" Statements',
    'queryguide/dml.html#orm-upsert-statements',
  ),
);

const JOINED_UPSERT: Refusal = {
  reason: 'An upsert is one statement, so it cannot write the tables of a joined subtype.',
  applies: ({ entities }, steps) =>
    steps.some((step) => {
      const entity = step.op === 'upsert' ? entities.get(step.entity) : undefined;
      return !!entity?.base && entity.inheritance === 'joined';
    }),
};

const READ_PASSIVE_CHILDREN: Refusal = {
  reason:
    'Only unloaded children are left to an onDelete action, so a callback that reads them changes what is stored.',
  applies: ({ entities }, steps) =>
    steps.some(({ op }) => op === 'remove') &&
    [...entities.values()].some(({ callbacks, properties }) =>
      callbacks.some((callback) => {
        const end = callback.do === 'read' ? properties.get(callback.property) : undefined;
        return !!end?.opposite.holdsKey && end.relation.onDelete !== 'no-action';
      }),
    ),
};

const OPEN_FIELDS = docs(
  'No option of a column leaves it out of inserts or of updates.',
  'Class Mapping API > mapped_column',
  'mapping_api.html#sqlalchemy.orm.mapped_column',
);

export const profile: ProfileDeclaration = {
  semantics: {
    flush: docs('unit-of-work', 'Session Basics > Flushing', 'session_basics.html#flushing'),
    afterCommit: docs('expired', 'Session Basics > Committing', 'session_basics.html#committing'),
    sides: docs('propagated', 'Relationships API > back_populates', 'relationship_api.html'),
    unloaded: docs('loaded-on-access', ...DELETING),
    persistCascade: docs('at-call-and-link', 'Cascades > save-update', 'cascades.html#save-update'),
    removeCascade: docs('untimed', 'Cascades > delete', 'cascades.html#delete'),
    removable: docs(
      'stored-only',
      'Session API > Session.delete',
      'session_api.html#sqlalchemy.orm.Session.delete',
    ),
    removedParent: docs('nulls-keys', ...DELETING),
    removedTarget: docs(
      'deleted',
      'Cascades > Notes on Delete',
      'cascades.html#session-deleting-from-collections',
    ),
    orphanRemoval: docs('deletes', ...ORPHANS),
    // The worker maps orphan removal as "delete, delete-orphan", as that section prescribes.
    orphanRemovalCascades: docs(true, ...ORPHANS),
    orphansCascade: docs(true, ...ORPHANS),
    replacedTarget: docs('orphaned', ...ORPHANS),
    pendingOrphan: docs('expunged', 'Mapping API > legacy_is_orphan', 'mapping_api.html'),
    assignedCollection: docs('compared', ...BULK_REPLACE),
    statementOrder: docs('inserts-before-deletes', ...ORDERING),
    uniqueSwap: docs('unsupported', ...ORDERING),
    requiredCycle: docs(
      'unsupported',
      'Rows that point to themselves / Mutually Dependent Rows',
      'relationship_persistence.html#post-update',
    ),
    merge: docs('copies-cascaded', 'State Management > Merging', 'session_state_management.html#merging'),
    detach: docs('stops-writes', 'State Management > Expunging', 'session_state_management.html#expunging'),
    refresh: docs('cascades', 'Cascades > refresh-expire', 'cascades.html#refresh-expire'),
    detachedPersist: docs(
      'reattached',
      'Session Basics > Adding',
      'session_basics.html#adding-new-or-existing-items',
    ),
    detachedRemove: docs(
      'reattached',
      'Session API > Session.delete',
      'session_api.html#sqlalchemy.orm.Session.delete',
    ),
    autoFlush: docs('always', 'Session Basics > Flushing', 'session_basics.html#flushing'),
    identity: docs('one-object-a-row', 'Session Basics', 'session_basics.html'),
    version: docs('raised', ...VERSIONING),
    staleVersion: docs('checked', ...VERSIONING),
    suppliedValues: docs(
      'read-back',
      'Fetching Server-Generated Defaults',
      'persistence_techniques.html#orm-server-defaults',
    ),
    nullOverDefault: docs(
      'defaulted',
      'Forcing NULL on a column with a default',
      'persistence_techniques.html#session-forcing-null',
    ),
    partialState: docs('left-alone', 'Column Loading Options', 'queryguide/columns.html'),
    readOnlyRelation: docs('ignored', 'Configuring how Relationship Joins', 'join_conditions.html'),
    inPlaceEdits: docs('tracked', ...MUTABLE),
    directWrites: docs('immediate', ...BULK),
    linkRows: docs(
      'deleted-by-either-side',
      'Deleting Rows from the Many to Many Table',
      'basic_relationships.html#deleting-rows-from-the-many-to-many-table',
    ),
  },
  cannot: {
    'non-insertable-field': OPEN_FIELDS,
    'non-updatable-field': OPEN_FIELDS,
    'value-collection': docs(
      'A collection holds mapped objects only. An association proxy shows values, but each is an entity with a key.',
      'Association Proxy > Simplifying Scalar Collections',
      'extensions/associationproxy.html#simplifying-scalar-collections',
    ),
    'ordered-list': docs(
      'ordering_list keeps the position in an attribute of the member, never in a column of a secondary table.',
      ...ORDERING,
    ),
    'read-only-entity': docs(
      'Neither a mapper nor a Session has an option that keeps an entity from being updated.',
      ...MAPPER,
    ),
    'in-place-binary': docs('A binary value is bytes, which are immutable.', ...MUTABLE),
    'in-place-date': docs('A date is immutable.', ...MUTABLE),
    'in-place-time': docs('A datetime is immutable.', ...MUTABLE),
    'nested-in-place': docs('MutableDict and MutableList do not track the values inside them.', ...MUTABLE),
    'in-place-embedded': docs(
      'A MutableComposite tracks only the assignments of its attributes.',
      ...MUTABLE,
    ),
    'json-scalar': docs(
      'Each value of a tracked column must be a Mutable, which a scalar is not.',
      ...MUTABLE,
    ),
    'embedded-link': docs('A composite is made of columns, and holds no relationship.', ...COMPOSITES),
    'json-embedded': docs('A composite has a column for each of its parts.', ...COMPOSITES),
    'inserted-members': docs('A bulk insert takes columns and composites, and no relationships.', ...BULK),
    'stale-write': docs('The version counter is promised for a flush only.', ...VERSIONING),
    'keeping-upsert': ON_DUPLICATE_KEY,
    'conditional-upsert': ON_DUPLICATE_KEY,
    'upserted-objects': docs(
      'An upsert takes dictionaries, and no objects.',
      'ORM "upsert" Statements',
      'queryguide/dml.html#orm-upsert-statements',
    ),
    'upsert-hook': docs(
      'The events of an entity fire in a flush only, and never for an upsert.',
      'Session Events > Mapper-level Flush Events',
      'session_events.html#session-persistence-mapper',
    ),
    'shared-fork': NO_FORK,
    'fresh-fork': NO_FORK,
    'optimistic-lock': NO_VERSION_LOCK,
    'force-increment-lock': NO_VERSION_LOCK,
    'read-only-load': docs(
      'No option of a load keeps its objects from being updated.',
      'ORM API Features for Querying',
      'queryguide/api.html',
    ),
    patch: NO_PATCH,
    'patch-as-text': NO_PATCH,
    'unmapped-patch': NO_PATCH,
    'special-patch-key': NO_PATCH,
    preload: NO_PATCH,
    'natural-id': docs('A mapper knows no identifier but the primary key.', ...MAPPER),
    'soft-delete': NO_SOFT_DELETE,
    restore: NO_SOFT_DELETE,
    batched: docs('A mapper batches its writes by default.', ...MAPPER),
    'ordered-writes': docs('A flush always sorts its writes, and has no switch for it.', ...SESSION),
    'dynamic-update': docs('A mapper has no switch for the columns that an update writes.', ...MAPPER),
    validated: docs(
      'A validator runs when its attribute is assigned, and no switch validates objects at a flush.',
      'Changing Attribute Behavior > Simple Validators',
      'mapped_attributes.html#simple-validators',
    ),
    'null-key': docs('A primary key is the attributes of its columns, so there is no key object.', ...MAPPER),
    enhanced: INSTRUMENTED,
    'property-access': INSTRUMENTED,
    'second-level-cache': docs(
      'A second-level cache is left to the program.',
      'Session Basics > Is the session a cache?',
      'session_basics.html#is-the-session-a-cache',
    ),
  },
  refuses: [
    ...docs(JOINED_UPSERT, ...BULK),
    ...docs(
      READ_PASSIVE_CHILDREN,
      'Cascades > Using foreign key ON DELETE cascade',
      'cascades.html#passive-deletes',
    ),
  ],
};
