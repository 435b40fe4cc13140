/** What TypeORM's manual promises. Where it is silent there is no entry, whatever a release does. */

import type { ProfileDeclaration } from '../../../oracle/profile/profile.js';
import { citing } from '../cite.js';

const docs = citing('docs', 'TypeORM manual', 'https://typeorm.io/docs/', '>=0.3');
const code = citing(
  'code',
  'TypeORM',
  'https://github.com/typeorm/typeorm/blob/master/src/metadata-builder/',
  '>=0.3',
);
const VALIDATOR = ['EntityMetadataValidator', 'EntityMetadataValidator.ts'] as const;

const API = ['EntityManager API', 'working-with-entity-manager/entity-manager-api'] as const;
const OPTIONS = ['Relations > Relation options', 'relations/relations#relation-options'] as const;
const CASCADES = ['Relations > Cascades', 'relations/relations#cascades'] as const;
const ONE_TO_MANY = [
  'Many-to-one / one-to-many relations',
  'relations/many-to-one-one-to-many-relations',
] as const;
const MANY_TO_MANY = ['Many-to-many relations', 'relations/many-to-many-relations'] as const;
const INITIALIZERS = [
  'Relations FAQ > Avoid relation property initializers',
  'relations/relations-faq#avoid-relation-property-initializers',
] as const;

const UNDEFINED = 'An unloaded collection is undefined, and starting it as [] would delete its links.';

export const profile: ProfileDeclaration = {
  semantics: {
    flush: docs('save-then-remove', ...API),
    sides: docs('both', ...ONE_TO_MANY),
    unloaded: docs('left-alone', ...CASCADES),
    collections: docs('arrays', ...INITIALIZERS),
    persistCascade: docs('at-flush', ...CASCADES),
    removeCascade: docs('at-flush', ...CASCADES),
    orphanRemoval: docs('deletes', ...OPTIONS),
    requiredOrphan: docs('deleted', ...OPTIONS, '>=1'),
    unsavedTarget: docs('not-inserted', ...OPTIONS),
    assignedCollection: docs('compared', ...MANY_TO_MANY),
    movedOrphan: docs('disputed', ...OPTIONS),
    unassignedKey: docs('disputed', 'Entities > Primary columns', 'entity/entities#primary-columns'),
    version: docs('raised', 'Entities > Special columns', 'entity/entities#special-columns'),
    linkRows: code('cascade', 'JunctionEntityMetadataBuilder', 'JunctionEntityMetadataBuilder.ts'),
  },
  cannot: {
    'one-way-one-to-many': docs('A one-to-many cannot exist without its many-to-one.', ...ONE_TO_MANY),
    'one-to-one-orphan-removal': docs('orphanedRowAction acts on one-to-many relations only.', ...OPTIONS),
    'two-way-remove-cascade': code('A relation may cascade remove from one side only.', ...VALIDATOR),
    'required-cycle': code('A cycle of relations must have a nullable key.', ...VALIDATOR),
    'add-to-unloaded': docs(UNDEFINED, ...INITIALIZERS),
    'drop-from-unloaded': docs(UNDEFINED, ...INITIALIZERS),
    'sequence-key': docs(
      'A generated number comes from the insert. No strategy draws it from a named sequence.',
      'Decorator reference > @PrimaryGeneratedColumn',
      'help/decorator-reference#primarygeneratedcolumn',
    ),
    'joined-inheritance': docs(
      'A hierarchy shares one table, or each entity has all of its columns in its own.',
      'Entity Inheritance',
      'entity/entity-inheritance',
    ),
    'value-collection': docs(
      'A collection of values is one array or JSON column, never a table.',
      'Entities > simple-array column type',
      'entity/entities#simple-array-column-type',
    ),
    'read-only-entity': docs(
      'A column can be closed to updates. No option does that for an entity or for its relations.',
      'Decorator reference > @Entity',
      'help/decorator-reference#entity',
    ),
    'ordered-list': docs('A junction table holds the two keys and no position.', ...MANY_TO_MANY),
    'key-equality': docs(
      'A collection is an array, and JavaScript compares objects by identity only.',
      ...MANY_TO_MANY,
    ),
    listener: docs(
      'Events are about the row of an entity. There is none for a collection.',
      'Listeners and Subscribers',
      'listeners-and-subscribers',
    ),
    merge: docs(
      'There is no context to merge into. Its merge only copies properties between objects.',
      ...API,
    ),
    detach: docs('There is no context to detach an object from.', ...API),
    refresh: docs('The entity manager reads rows into new objects only.', ...API),
  },
};
