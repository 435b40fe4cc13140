/** What MikroORM's manual promises. Where it is silent there is no entry, whatever a release does. */

import type { ProfileDeclaration, Refusal } from '../../../oracle/profile/profile.js';
import type { Step } from '../../../scenario/format.js';
import type { Dialect } from '../../worker/protocol.js';
import { citing, onlyOn } from '../cite.js';

const docs = citing('docs', 'MikroORM manual', 'https://mikro-orm.io/docs/', '>=6');
const code = citing(
  'code',
  'MikroORM',
  'https://github.com/mikro-orm/mikro-orm/blob/master/packages/',
  '>=6',
);
const changelog = citing('docs', 'MikroORM changelog', 'https://github.com/mikro-orm/mikro-orm/blob/master/');

const WITHOUT_ARRAYS: Dialect[] = ['sqlite', 'mariadb', 'mysql'];
const ARRAYS = ['Custom Types > ArrayType', 'custom-types#arraytype'] as const;
const UPSERT = ['Entity Manager > Upsert', 'entity-manager#upsert'] as const;
const IN_MILLIS = onlyOn(
  ['sqlite'],
  docs('epoch-millis', 'Configuration > Forcing UTC Timezone', 'configuration#forcing-utc-timezone'),
);
const ORPHANS = ['Cascading > Orphan removal', 'cascading#orphan-removal'] as const;
const PROPAGATION = [
  'Collections > Propagation',
  'collections#propagation-of-collections-add-and-remove-operations',
] as const;
const LOADING = ['Collections > Loading collections', 'collections#loading-collections'] as const;

const LOCKING = ['Transactions > Optimistic Locking', 'transactions#optimistic-locking'] as const;
const CHANGES = [
  'Unit of Work > How MikroORM Detects Changes',
  'unit-of-work#how-mikroorm-detects-changes',
] as const;

const SOFT_DELETE = docs(
  'It has no soft delete of its own. The guide builds one from a filter and a subscriber.',
  'Guide > Soft delete via onFlush event',
  'guide/advanced#soft-delete-via-onflush-event',
);
const OPEN_FIELDS = docs(
  'No option of a property leaves its column out of inserts or of updates.',
  'Decorators > @Property()',
  'decorators#property',
);

export const profile: ProfileDeclaration = {
  semantics: {
    flush: docs('unit-of-work', 'Unit of Work', 'unit-of-work'),
    sides: docs('propagated', ...PROPAGATION),
    unpropagatedDrop: docs('disputed', ...PROPAGATION),
    inverseToOne: docs(
      'joined',
      'Configuration > Auto-join of 1:1 owners',
      'configuration#auto-join-of-11-owners',
    ),
    unloaded: docs('must-be-loaded', 'Cascading', 'cascading'),
    persistCascade: docs('untimed', 'Cascading > Cascade persist', 'cascading#cascade-persist'),
    removeCascade: docs('untimed', 'Cascading > Cascade remove', 'cascading#cascade-remove'),
    orphanRemoval: docs('deletes', ...ORPHANS),
    orphanRemovalCascades: docs(true, ...ORPHANS),
    orphansCascade: docs(true, ...ORPHANS),
    movedOrphan: docs('disputed-deletion', ...ORPHANS),
    restoredOrphan: docs('disputed', 'Decorators > @OneToOne()', 'decorators#onetoone'),
    replacedTarget: docs('orphaned', 'Decorators > @OneToOne()', 'decorators#onetoone'),
    unsavedTarget: docs('inserted-if-keyless', 'Cascading', 'cascading'),
    assignedCollection: docs('compared', 'Updating Collections', 'wrap-helper#updating-collections'),
    sharedCollection: docs(
      'owned',
      'Collections > OneToMany Collections',
      'collections#onetomany-collections',
    ),
    refresh: docs('reloads', 'Entity Manager > Refreshing', 'entity-manager#refreshing-entity-state'),
    autoFlush: docs('as-needed', 'Unit of Work > Flush Modes', 'unit-of-work#flush-modes'),
    identity: docs('one-object-a-row', 'Unit of Work', 'unit-of-work'),
    version: docs('raised', ...LOCKING),
    readOnlyEntity: docs('ignored', 'Decorators > @Entity()', 'decorators#entity'),
    readOnlyRelation: docs('ignored', 'Decorators > @Property()', 'decorators#property'),
    linkRows: docs('cascade', 'Cascading > ORM Semantic Defaults', 'cascading#orm-semantic-defaults'),
    storedTimestamp: IN_MILLIS,
    storedInstant: IN_MILLIS,
    storedArray: onlyOn(WITHOUT_ARRAYS, [
      ...docs('comma-separated', ...ARRAYS, '<7.0.9'),
      ...code(
        'quoted-comma-separated',
        'Platform.marshallArray',
        'core/src/platforms/Platform.ts',
        '>=7.0.9',
      ),
    ]),
    // The manual still forbids commas, though they are quoted since this release.
    commaInArray: onlyOn(WITHOUT_ARRAYS, docs('disputed', ...ARRAYS, '>=7.0.9')),
    // This page names two other databases, while that of BigIntType names none.
    unsafeInteger: onlyOn(
      ['sqlite'],
      docs('disputed', 'Using native BigInt PKs (MySQL and PostgreSQL)', 'using-bigint-pks'),
    ),
    copiedProtoKey: changelog('disputed', '7.1.11 > #8120', 'CHANGELOG.md', '>=7.1.11'),
    inPlaceEdits: docs('tracked', ...CHANGES),
    directWrites: docs('immediate', 'Usage with SQL drivers', 'usage-with-sql'),
    upserted: docs('managed', ...UPSERT),
    suppliedValues: docs(
      'read-back',
      'Defining Entities > Default values',
      'defining-entities#default-values',
    ),
    staleVersion: docs('checked-on-update', ...LOCKING),
    updatedColumns: docs('changed', ...CHANGES),
    partialState: docs('left-alone', ...CHANGES),
    unmappedKeys: docs('not-stored', 'The wrap() Helper > assign() Options', 'wrap-helper#assign-options'),
  },
  cannot: {
    'in-place-date': docs('A date is a string.', 'Custom Types > DateType', 'custom-types#datetype'),
    'null-in-array': docs(
      'The members of an array are strings, or what a function makes of strings.',
      ...ARRAYS,
    ),
    'odd-array-member': onlyOn(
      WITHOUT_ARRAYS,
      docs('The members of an array are joined by commas, with no quotes.', ...ARRAYS, '<7.0.9'),
    ),
    'conditional-upsert': [
      ...docs('onConflictWhere came with version 6.6.7.', ...UPSERT, '<6.6.7'),
      ...onlyOn(
        ['mariadb', 'mysql'],
        docs('onConflictWhere adds a WHERE clause, which ON DUPLICATE KEY UPDATE does not have.', ...UPSERT),
      ),
    ],
    'stale-write': docs('Only a flush and em.lock() check a version.', ...LOCKING),
    'force-increment-lock': docs('No lock mode raises a version.', ...LOCKING),
    'read-only-load': docs(
      'A load can only leave the identity map out, and its object is then detached.',
      'Entity Manager > Disabling identity map',
      'entity-manager#disabling-identity-map-and-change-set-tracking',
    ),
    preload: docs(
      'assign() takes an object, and no call both loads and patches one.',
      'The wrap() Helper',
      'wrap-helper',
    ),
    'natural-id': docs(
      'A property can be unique, but no option makes it a natural id.',
      'Decorators > @Property()',
      'decorators#property',
    ),
    'referenced-field': docs(
      'targetKey came with version 7.',
      'Relationships > Referencing Non-Primary Key Columns',
      'relationships#referencing-non-primary-key-columns',
      '<7',
    ),
    'writable-key-field': docs(
      'Of two properties with the same column, one must have persist: false.',
      'Upgrading from v5 to v6',
      'upgrading-v5-to-v6#duplicate-field-names-are-now-validated',
    ),
    'soft-delete': SOFT_DELETE,
    restore: SOFT_DELETE,
    batched: code(
      'Inserts and updates are batched by default.',
      'Platform.usesBatchInserts',
      'core/src/platforms/Platform.ts',
    ),
    'ordered-writes': docs(
      'A flush always groups its writes by entity, and no option changes that.',
      'Unit of Work',
      'unit-of-work',
    ),
    enhanced: docs('Changes are found by comparing snapshots, and classes are never enhanced.', ...CHANGES),
    'dynamic-update': docs('An update always has the changed columns alone.', ...CHANGES),
    'property-access': docs(
      'The accessor option came with version 6.6.',
      'Defining Entities > Private property accessors',
      'defining-entities#private-property-accessors',
      '<6.6',
    ),
    'second-level-cache': docs(
      'It caches the results of queries, and not entities.',
      'Result cache',
      'caching',
    ),
    'joined-loads': docs(
      'Joins are the default before version 7.',
      'Loading Strategies',
      'loading-strategies',
      '<7',
    ),
    validated: docs(
      'It checks types and required properties by itself, and no option hands entities to a validator.',
      'Property Validation',
      'property-validation',
    ),
    'null-key': docs(
      'The relations are the primary properties themselves, so there is no key object.',
      'Composite and Foreign Keys as Primary Key',
      'composite-keys',
    ),
    'non-insertable-field': OPEN_FIELDS,
    'non-updatable-field': OPEN_FIELDS,
    'one-way-one-to-many': docs(
      'A one-to-many is always the inverse side of a many-to-one.',
      'Collections > OneToMany Collections',
      'collections#onetomany-collections',
    ),
    'drop-from-unloaded': docs('A collection must be loaded before a member is removed from it.', ...LOADING),
    'collection-of-reference': docs(
      'A reference has only its key, so it has no collections.',
      'Entity Manager > Entity references',
      'entity-manager#entity-references',
    ),
    'sequence-key': docs(
      'A generated number comes from the insert. No strategy draws it from a named sequence.',
      'Decorators > @PrimaryKey()',
      'decorators#primarykey',
    ),
    'joined-inheritance': docs(
      'Table-per-type inheritance came with version 7.',
      'Inheritance Mapping > Table-Per-Type Inheritance',
      'inheritance-mapping#table-per-type-inheritance-tpt',
      '<7',
    ),
    'value-collection': docs(
      'A collection of values is one array or JSON column, never a table.',
      'Embeddables > Array of embeddables',
      'embeddables#array-of-embeddables',
    ),
    'ordered-list': docs(
      'fixedOrder sorts by an auto-increment key of the pivot table. No position is stored.',
      'Collections > Forcing fixed order of collection items',
      'collections#forcing-fixed-order-of-collection-items',
    ),
    'key-equality': docs(
      'A collection holds objects by identity, and JavaScript has no other equality.',
      'Identity Map',
      'identity-map',
    ),
    detach: docs(
      'Objects are detached all at once, by em.clear(), and never one by one.',
      'Architecture',
      'architecture',
    ),
  },
  refuses: [
    ...code<Refusal>(
      {
        reason:
          'em.insert() takes only the columns of an entity object, and leaves its collections to a flush.',
        applies: (_, steps) =>
          steps.some(
            (step) =>
              step.op === 'insert' &&
              step.objects &&
              Object.values(step.rows).some((row) => Object.values(row).some(Array.isArray)),
          ),
      },
      'EntityManager.insert',
      'core/src/EntityManager.ts',
    ),
    ...docs<Refusal>(
      {
        reason: 'The only relation of an embeddable is a many-to-one, which removes no orphans.',
        applies: ({ layout }) => layout.relations.some(({ owner }) => owner.path && owner.orphanRemoval),
      },
      'Embeddables',
      'embeddables',
    ),
    ...docs<Refusal>(
      {
        reason: 'An object that is not fully loaded lacks the embeddable whose onUpdate would run.',
        applies: ({ layout }, steps) =>
          layout.entities.some(({ fields }) =>
            fields.some(({ stamp, path }) => stamp === 'updated' && path),
          ) && steps.some((step) => step.op === 'reference' || (step.op === 'load' && step.only)),
      },
      'Entity Manager > Entity references',
      'entity-manager#entity-references',
    ),
    ...docs<Refusal>(
      {
        reason:
          'A rollback calls for a new EntityManager, and em.transactional() flushes the one that it made.',
        applies: (_, steps) => rollsBackInsideFork(steps),
      },
      'Transactions > Exception Handling',
      'transactions#exception-handling',
    ),
  ],
};

function rollsBackInsideFork(steps: Step[]): boolean {
  const open: boolean[] = [];
  for (const step of steps) {
    if (step.op === 'begin') open.push(!!step.fork);
    if (step.op === 'rollback' || step.op === 'reopen') open.length = 0;
    if (step.op !== 'end') continue;
    open.pop();
    if (step.rollback && open.includes(true)) return true;
  }
  return false;
}
