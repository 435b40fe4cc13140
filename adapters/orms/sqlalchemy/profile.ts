/** What SQLAlchemy's manual promises. Where it is silent there is no entry, whatever a release does. */

import type { ProfileDeclaration, Refusal } from '../../../oracle/profile/profile.js';
import { citing, onlyOn } from '../cite.js';
import { fitsJson } from './mapping/types.js';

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

const RICH_ARRAY: Refusal = {
  reason: 'ARRAY is for PostgreSQL, and a JSON list holds neither dates nor enums.',
  applies: ({ layout }) =>
    layout.entities.some(({ fields }) => fields.some((field) => field.array && !fitsJson(field))),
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
    version: docs('raised', 'Configuring a Version Counter', 'versioning.html'),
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
      'Mapping API > Mapper',
      'mapping_api.html#sqlalchemy.orm.Mapper',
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
    'stale-write': docs(
      'The version counter is promised for a flush only.',
      'Configuring a Version Counter',
      'versioning.html',
    ),
    'keeping-upsert': ON_DUPLICATE_KEY,
    'conditional-upsert': ON_DUPLICATE_KEY,
  },
  refuses: [
    ...docs(JOINED_UPSERT, ...BULK),
    ...onlyOn(
      ['sqlite', 'mariadb', 'mysql'],
      docs(RICH_ARRAY, 'SQL Datatype Objects > ARRAY', '../core/type_basics.html#sqlalchemy.types.ARRAY'),
    ),
  ],
};
