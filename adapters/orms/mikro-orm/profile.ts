/** What MikroORM's manual promises. Where it is silent there is no entry, whatever a release does. */

import type { ProfileDeclaration } from '../../../oracle/profile/profile.js';
import { citing } from '../cite.js';

const docs = citing('docs', 'MikroORM manual', 'https://mikro-orm.io/docs/', '>=6');

const ORPHANS = ['Cascading > Orphan removal', 'cascading#orphan-removal'] as const;
const PROPAGATION = [
  'Collections > Propagation',
  'collections#propagation-of-collections-add-and-remove-operations',
] as const;
const LOADING = ['Collections > Loading collections', 'collections#loading-collections'] as const;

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
    version: docs('raised', 'Transactions > Optimistic Locking', 'transactions#optimistic-locking'),
    readOnlyEntity: docs('ignored', 'Decorators > @Entity()', 'decorators#entity'),
    readOnlyRelation: docs('ignored', 'Decorators > @Property()', 'decorators#property'),
    linkRows: docs('cascade', 'Cascading > ORM Semantic Defaults', 'cascading#orm-semantic-defaults'),
  },
  cannot: {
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
};
