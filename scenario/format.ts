/** Scenario format 1. Its types, its validation and its JSON Schema all follow from these schemas. */
import { z } from 'zod';

export const FORMAT = 1;

// Two names and a separator must fit the 63 bytes that PostgreSQL allows an identifier.
const NAME = '[A-Za-z][A-Za-z0-9_]{0,29}';

const name = z
  .string()
  .regex(new RegExp(`^${NAME}$`), 'a name is a letter followed by at most 29 letters, digits or underscores')
  .refine((value) => !(value in Object.prototype), 'this name is reserved');

const sqlName = z
  .string()
  .regex(
    /^[a-z][a-z0-9_]{0,29}$/,
    'a table or a column is a lower-case letter followed by at most 29 of those, digits or underscores',
  )
  .refine((value) => !(value in Object.prototype), 'this name is reserved');

const path = z
  .string()
  .regex(new RegExp(`^${NAME}(\\.${NAME})*$`), 'a path is property names joined by dots');

const text = z
  .string()
  .max(255)
  .refine((value) => !/[\0\p{Surrogate}]/u.test(value), 'text cannot hold NUL or half a surrogate pair');

/** An object's name, or a value in a collection of values. An entry of a map is `key=value`. */
const member = z
  .string()
  .regex(new RegExp(`^${NAME}(=${NAME})?$`), 'a member is a name, or in a map two names joined by "="');

export const valueSchema = z.union([text, z.null(), z.array(member)]);
const values = z.record(name, valueSchema);
const flag = z.boolean().optional();

export const keySchema = z.enum([
  'assigned',
  'generated',
  'sequence',
  'uuid',
  'composite',
  'text',
  'converted',
]);
export const typeSchema = z.enum([
  'text',
  'integer',
  'bigint',
  'decimal',
  'boolean',
  'date',
  'timestamp',
  'instant',
  'enum',
  'binary',
  'json',
  'converted',
]);
export const stampSchema = z.enum(['created', 'updated', 'deleted']);
export const keyFieldSchema = z.enum(['read-only', 'writable']);
export const settingSchema = z.enum([
  'batched',
  'unbatched',
  'ordered-writes',
  'enhanced',
  'dynamic-update',
  'property-access',
  'second-level-cache',
  'joined-loads',
  'separate-loads',
  'validated',
]);
export const hookSchema = z.enum(['insert', 'update', 'flush', 'upsert']);
export const kindSchema = z.enum(['many-to-one', 'one-to-one', 'many-to-many', 'one-to-many']);
export const cascadeSchema = z.enum(['persist', 'merge', 'remove', 'refresh', 'detach']);
export const onDeleteSchema = z.enum(['no-action', 'cascade', 'set-null']);
export const inheritanceSchema = z.enum(['single-table', 'joined']);
export const containerSchema = z.enum(['bag', 'set', 'list', 'map']);
export const elementSchema = z.enum(['text', 'embeddable', 'embeddable-without-equality']);

const field = z.strictObject({
  unique: flag,
  required: flag,
  deferred: flag,
  insertable: flag,
  updatable: flag,
  type: typeSchema.optional(),
  array: flag,
  /** The embedded value that it is a part of. */
  in: path.optional(),
  default: text.optional(),
  generatedFrom: name.optional(),
  stamp: stampSchema.optional(),
  hook: hookSchema.optional(),
  column: sqlName.optional(),
  naturalId: flag,
  /** A load leaves it out. */
  lazy: flag,
});

const valueCollection = z.strictObject({ kind: containerSchema, of: elementSchema.optional(), unique: flag });

export const callbackSchema = z.discriminatedUnion('on', [
  z.strictObject({ on: z.literal('pre-persist'), do: z.literal('add-child'), property: name }),
  z.strictObject({ on: z.literal('pre-remove'), do: z.enum(['leave-parent', 'read']), property: name }),
]);

const entity = z.strictObject({
  key: z.union([keySchema, z.strictObject({ derivedFrom: z.array(name).min(1) })]).optional(),
  fields: z.record(name, field).optional(),
  unique: z.array(z.strictObject({ properties: z.array(name).min(2), deferred: flag })).optional(),
  collections: z.record(name, valueCollection).optional(),
  /** The embedded values that are stored as one JSON document each. */
  documents: z.record(name, z.strictObject({ unmapped: flag })).optional(),
  table: sqlName.optional(),
  extends: name.optional(),
  inheritance: inheritanceSchema.optional(),
  /** A new object has null in place of the key object that its relations fill. */
  nullKey: flag,
  version: flag,
  readOnly: flag,
  equality: z.enum(['identity', 'key']).optional(),
  callbacks: z.array(callbackSchema).optional(),
});

const endOptions = {
  cascade: z.array(cascadeSchema).optional(),
  orphanRemoval: flag,
  fetch: z.enum(['lazy', 'eager']).optional(),
  collection: containerSchema.exclude(['map']).optional(),
  listener: flag,
};

const relation = z.strictObject({
  kind: kindSchema,
  owner: z.strictObject({ entity: name, property: name, ...endOptions }),
  inverse: z.strictObject({ entity: name, property: name.optional(), ...endOptions }),
  required: flag,
  onDelete: onDeleteSchema.optional(),
  deferred: flag,
  readOnly: flag,
  joinTable: flag,
  joinOn: name.optional(),
  column: sqlName.optional(),
  /** The unique field of the target that its column holds, in place of the key. */
  references: name.optional(),
  keyField: keyFieldSchema.optional(),
  /** Its key has the owner's own `part` as its second column. */
  sharesPart: flag,
  /** The embedded value of the owner that holds it. */
  in: path.optional(),
});

const mapping = z.strictObject({
  entities: z.record(name, entity),
  relations: z.array(relation).optional(),
  settings: z.array(settingSchema).optional(),
});

const object = name;
const property = name;

const paths = z.array(path).optional();
/** The number from which an assigned or composite key is made, where the harness should not choose it. */
const key = z.int().min(0).max(99_999).optional();

/** The rows of a direct write, each with the values that it is given. */
const rows = z.record(name, values);

export const stepSchemas = {
  new: z.strictObject({
    op: z.literal('new'),
    object,
    entity: name,
    key,
    reuses: name.optional(),
    values: values.optional(),
  }),
  persist: z.strictObject({ op: z.literal('persist'), object }),
  remove: z.strictObject({ op: z.literal('remove'), object }),
  merge: z.strictObject({ op: z.literal('merge'), object }),
  detach: z.strictObject({ op: z.literal('detach'), object }),
  refresh: z.strictObject({ op: z.literal('refresh'), object }),
  load: z.strictObject({
    op: z.literal('load'),
    object,
    with: paths,
    only: z.array(name).optional(),
    readOnly: flag,
    refresh: flag,
  }),
  reference: z.strictObject({ op: z.literal('reference'), object }),
  query: z.strictObject({ op: z.literal('query'), entity: name, with: paths }),
  alias: z.strictObject({ op: z.literal('alias'), object, as: name }),
  inspect: z.strictObject({ op: z.literal('inspect'), object }),
  set: z.strictObject({
    op: z.literal('set'),
    object,
    property,
    value: text.nullable(),
    sql: z.enum(['constant', 'appended']).optional(),
    byKey: flag,
  }),
  add: z.strictObject({ op: z.literal('add'), object, property, member, unchecked: flag }),
  drop: z.strictObject({ op: z.literal('drop'), object, property, member }),
  edit: z.strictObject({ op: z.literal('edit'), object, property, member, to: member }),
  clear: z.strictObject({ op: z.literal('clear'), object, property }),
  replace: z.strictObject({ op: z.literal('replace'), object, property, members: z.array(member) }),
  assign: z.strictObject({
    op: z.literal('assign'),
    object,
    property,
    members: z.array(member).nullable(),
    unmodifiable: flag,
  }),
  share: z.strictObject({
    op: z.literal('share'),
    object,
    property,
    from: name,
    fromProperty: name.optional(),
  }),
  iterate: z.strictObject({ op: z.literal('iterate'), object, property, each: z.enum(['drop', 'unlink']) }),
  mutate: z.strictObject({
    op: z.literal('mutate'),
    object,
    property,
    at: z.array(z.union([z.int().min(0), text])).optional(),
    value: text.nullable().optional(),
  }),
  embed: z.strictObject({ op: z.literal('embed'), object, property: path, values: values.nullable() }),
  'soft-remove': z.strictObject({ op: z.literal('soft-remove'), object }),
  restore: z.strictObject({ op: z.literal('restore'), object }),
  patch: z.strictObject({
    op: z.literal('patch'),
    object,
    values,
    asText: flag,
    preload: flag,
    /** Further keys of the plain data, which name no property. */
    unmapped: z.array(text).optional(),
  }),
  lock: z.strictObject({
    op: z.literal('lock'),
    object,
    mode: z.enum(['optimistic', 'force-increment', 'pessimistic']),
  }),
  interfere: z.strictObject({
    op: z.literal('interfere'),
    row: name,
    values: z.record(name, text.nullable()).nullable(),
  }),
  insert: z.strictObject({ op: z.literal('insert'), entity: name, rows, objects: flag, returning: flag }),
  update: z.strictObject({ op: z.literal('update'), entity: name, rows, stale: flag }),
  upsert: z.strictObject({
    op: z.literal('upsert'),
    entity: name,
    rows,
    objects: flag,
    on: name.optional(),
    keep: flag,
    where: z.record(name, text).optional(),
    stale: flag,
  }),
  delete: z.strictObject({ op: z.literal('delete'), entity: name, rows: z.array(name) }),
  flush: z.strictObject({ op: z.literal('flush'), commit: flag, implicit: flag }),
  begin: z.strictObject({ op: z.literal('begin'), fork: z.enum(['shared', 'fresh']).optional() }),
  end: z.strictObject({ op: z.literal('end'), rollback: flag }),
  rollback: z.strictObject({ op: z.literal('rollback') }),
  reopen: z.strictObject({ op: z.literal('reopen') }),
};

type StepSchema = (typeof stepSchemas)[keyof typeof stepSchemas];

const step = z.discriminatedUnion('op', Object.values(stepSchemas) as [StepSchema, ...StepSchema[]]);

const givenRow = z.strictObject({ entity: name, key, values: values.optional() });

export const scenarioSchema = z
  .strictObject({
    $schema: z.string().optional(),
    format: z.literal(FORMAT),
    name: z.string().optional(),
    description: z.string().optional(),
    mapping,
    given: z.record(name, givenRow).optional(),
    steps: z.array(step),
  })
  .meta({ title: 'flushcheck scenario, format 1' });

export type Scenario = z.infer<typeof scenarioSchema>;
export type Mapping = z.infer<typeof mapping>;
export type EntitySpec = z.infer<typeof entity>;
export type FieldSpec = z.infer<typeof field>;
export type RelationSpec = z.infer<typeof relation>;
export type RelationKind = z.infer<typeof kindSchema>;
export type Cascade = z.infer<typeof cascadeSchema>;
export type OnDelete = z.infer<typeof onDeleteSchema>;
export type Container = z.infer<typeof containerSchema>;
export type GivenRow = z.infer<typeof givenRow>;
export type Given = Record<string, GivenRow>;
export type Value = z.infer<typeof valueSchema>;
export type Values = Record<string, Value>;
export type Step = z.infer<typeof step>;
export type StepOf<Op extends Step['op']> = Extract<Step, { op: Op }>;
export type ValueType = z.infer<typeof typeSchema>;
export type DirectStep = StepOf<'insert' | 'update' | 'upsert' | 'delete'>;
export type Setting = z.infer<typeof settingSchema>;
