/** What TypeORM's manual promises. Where it is silent there is no entry, whatever a release does. */

import type { ProfileDeclaration } from '../../../oracle/profile/profile.js';
import type { Dialect } from '../../worker/protocol.js';
import { citing, onlyOn } from '../cite.js';

const docs = citing('docs', 'TypeORM manual', 'https://typeorm.io/docs/', '>=0.3');
const REPOSITORY = 'https://github.com/typeorm/typeorm/blob/master/';
const code = citing('code', 'TypeORM', `${REPOSITORY}src/`, '>=0.3');
const notes = citing('docs', 'TypeORM', REPOSITORY, '>=0.3');
const VALIDATOR = ['EntityMetadataValidator', 'metadata-builder/EntityMetadataValidator.ts'] as const;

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

const SIMPLE_ARRAY = [
  'Entities > simple-array column type',
  'entity/entities#simple-array-column-type',
] as const;
const SPECIAL = ['Entities > Special columns', 'entity/entities#special-columns'] as const;
const EMBEDDED = ['Embedded Entities', 'entity/embedded-entities'] as const;
const INSERT_BUILDER = ['Insert using Query Builder', 'query-builder/insert-query-builder'] as const;

const FIND = ['Find Options', 'working-with-entity-manager/find-options'] as const;
const SAVING = [
  'Repository API > Additional Options',
  'working-with-entity-manager/repository-api#additional-options',
] as const;
const LOCKS = [
  'Select using Query Builder > Lock modes',
  'query-builder/select-query-builder#lock-modes',
] as const;
const EVENTS = ['Listeners and Subscribers', 'listeners-and-subscribers'] as const;
const COLUMN = ['Entities > Column options', 'entity/entities#column-options'] as const;
const SETTINGS = ['Data Source Options', 'data-source/data-source-options'] as const;

const MYSQL: Dialect[] = ['mariadb', 'mysql'];
const BUT_POSTGRES: Dialect[] = ['sqlite', ...MYSQL];

const UNDEFINED = 'An unloaded collection is undefined, and starting it as [] would delete its links.';

const NO_FORKS = 'There is no context to fork. A transaction only has an entity manager of its own.';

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
    version: docs('raised', ...SPECIAL),
    linkRows: code(
      'cascade',
      'JunctionEntityMetadataBuilder',
      'metadata-builder/JunctionEntityMetadataBuilder.ts',
    ),
    storedInstant: onlyOn(
      MYSQL,
      docs('local', 'MySQL > Data Source Options', 'drivers/mysql#data-source-options'),
    ),
    storedArray: onlyOn(BUT_POSTGRES, docs('comma-separated', ...SIMPLE_ARRAY)),
    directVersion: docs('raised-by-upsert', ...SPECIAL, '>=0.3.27'),
    directWrites: docs('immediate', ...API),
    readOnlyRelation: notes(
      'ignored',
      'RelationOptions.persistence',
      'src/decorator/options/RelationOptions.ts',
    ),
    suppliedValues: docs('read-back', ...SAVING),
    nullOverDefault: docs('stored', ...API),
    partialState: docs('left-alone', ...API),
    unmappedKeys: docs('not-stored', 'Entities > Entity columns', 'entity/entities#entity-columns'),
    softDelete: docs(
      'keeps-links',
      'Many-to-many relations > Recovering soft-deleted entities',
      'relations/many-to-many-relations#recovering-soft-deleted-entities',
    ),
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
      ...SIMPLE_ARRAY,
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
    listener: docs('Events are about the row of an entity. There is none for a collection.', ...EVENTS),
    merge: docs(
      'There is no context to merge into. Its merge only copies properties between objects.',
      ...API,
    ),
    detach: docs('There is no context to detach an object from.', ...API),
    refresh: docs('The entity manager reads rows into new objects only.', ...API),
    'odd-array-member': onlyOn(
      BUT_POSTGRES,
      docs('A simple-array has no quotes, so a member must not have a comma.', ...SIMPLE_ARRAY),
    ),
    'null-in-array': onlyOn(
      BUT_POSTGRES,
      docs('A simple-array is text with commas, and has no mark for null.', ...SIMPLE_ARRAY),
    ),
    'in-place-date': code(
      'A date column is read as a string, which cannot change.',
      'DateUtils',
      'util/DateUtils.ts',
    ),
    'json-embedded': docs(
      'An embedded entity is a group of columns. A JSON column has no mapped parts.',
      ...EMBEDDED,
    ),
    'null-embedded': notes(
      'An embedded entity is never null, though its columns may be. Nullable ones were withdrawn in 0.3.20.',
      'Changelog',
      'CHANGELOG.md',
    ),
    'inserted-members': notes(
      'An insert writes the row alone, with no cascades and no link rows.',
      'EntityManager.insert',
      'src/entity-manager/EntityManager.ts',
    ),
    'keeping-upsert': onlyOn(
      MYSQL,
      docs('orIgnore is INSERT IGNORE there, which skips invalid rows too.', ...INSERT_BUILDER),
    ),
    'conditional-upsert': [
      ...onlyOn(BUT_POSTGRES, docs('overwriteCondition is not offered on this database.', ...INSERT_BUILDER)),
      ...docs('overwriteCondition came with 0.3.25.', ...INSERT_BUILDER, '<0.3.25'),
    ],
    'stale-write': docs('Neither update nor upsert takes a version to check.', ...API),
    'upsert-hook': docs('There is no event for an upsert.', ...EVENTS),
    'sql-value': docs(
      'Raw SQL is for the query builder. The property of an entity holds a value.',
      'Update using Query Builder > Raw SQL support',
      'query-builder/update-query-builder#raw-sql-support',
    ),
    'implicit-flush': docs('A commit writes nothing that was not passed to save or remove.', ...API),
    'shared-fork': docs(NO_FORKS, 'Transactions', 'transactions'),
    'fresh-fork': docs(NO_FORKS, 'Transactions', 'transactions'),
    'force-increment-lock': docs('No lock mode raises the version.', ...LOCKS),
    'pessimistic-lock': onlyOn(['sqlite'], docs('SQLite has none of the pessimistic lock modes.', ...LOCKS)),
    'read-only-load': docs('No find option makes an object read-only.', ...FIND),
    'refreshing-load': docs('A find reads rows into new objects only.', ...FIND),
    'patch-as-text': docs('merge is the same as assigning each value, so it converts none.', ...API),
    'special-patch-key': docs(
      'merge is the same as assigning each value, and assigning to such a key changes the object itself.',
      ...API,
    ),
    'natural-id': docs('No option marks a column as a natural id.', ...COLUMN),
    batched: docs('A save has all of its objects in one chunk by default.', ...SAVING),
    'ordered-writes': docs('No option changes the order of statements.', ...SETTINGS),
    enhanced: docs('No option instruments the classes of entities.', ...SETTINGS),
    'dynamic-update': docs(
      'A save skips undefined properties anyway, and no option changes what it sets.',
      ...API,
    ),
    'property-access': docs('No option changes how properties are read and written.', ...SETTINGS),
    'second-level-cache': docs(
      'Its cache holds the results of queries, and no entities.',
      'Caching queries',
      'query-builder/caching',
    ),
    validated: docs(
      'The program calls a validator itself before it saves.',
      'Using Validation',
      'guides/validation',
    ),
    'null-key': docs(
      'Each primary column is a property of the entity, so there is no key object.',
      'Entities > Primary columns',
      'entity/entities#primary-columns',
    ),
    'joined-loads': docs('Relations are loaded by joins by default.', ...FIND),
  },
};
