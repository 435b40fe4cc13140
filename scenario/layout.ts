/** A mapping with its defaults filled in and its tables and columns named. Workers receive this form. */

import { z } from 'zod';
import {
  callbackSchema,
  cascadeSchema,
  containerSchema,
  elementSchema,
  hookSchema,
  inheritanceSchema,
  keyFieldSchema,
  keySchema,
  kindSchema,
  onDeleteSchema,
  settingSchema,
  stampSchema,
  typeSchema,
} from './format.js';

/** The properties and columns that the harness adds to entities. */
export const KEY = 'id';
export const KEY_PART = 'part';
export const LABEL = 'label';
export const VERSION = 'version';
export const DISCRIMINATOR = 'dtype';

/** The columns of ordered link tables and of the tables of value collections. */
export const POSITION = 'pos';
export const MAP_KEY = 'map_key';
export const ELEMENT = 'element';
export const SPARE = 'spare';

const names = z.array(z.string());

/** A `converted` column holds text in the stored form of that type. */
const keyColumn = z.object({ name: z.string(), type: z.enum(['integer', 'uuid', 'text', 'converted']) });

const fieldLayout = z.object({
  name: z.string(),
  column: z.string(),
  unique: z.boolean(),
  required: z.boolean(),
  deferred: z.boolean(),
  insertable: z.boolean().optional(),
  updatable: z.boolean().optional(),
  type: typeSchema.optional(),
  array: z.boolean().optional(),
  /** The embedded values around it, from the outermost. */
  path: names.optional(),
  /** For a part of a document, which `column` then holds: the keys that lead to it. */
  jsonPath: names.optional(),
  default: z.string().optional(),
  /** The field, in the same table, from which the database computes it. */
  generatedFrom: z.string().optional(),
  /** Its `type` is then `instant`. */
  stamp: stampSchema.optional(),
  hook: hookSchema.optional(),
  /** It is then unique, required and not updatable. */
  naturalId: z.boolean().optional(),
  /** A load leaves it out, unless it is asked for. */
  lazy: z.boolean().optional(),
});

const embeddedLayout = z.object({
  /** From the outermost value down to its own name. */
  path: names,
  /** Set on an outermost value that is stored as JSON. With `unmapped`, given documents have an entry that is no part. */
  document: z.object({ column: z.string(), unmapped: z.boolean() }).optional(),
});

const collectionLayout = z.object({
  name: z.string(),
  kind: containerSchema,
  of: elementSchema,
  unique: z.boolean(),
  table: z.string(),
  ownerColumns: names,
});

/** A subtype repeats its root's `key`, `keyColumns`, `derivedFrom`, `inheritance` and `version`. */
const entityLayout = z.object({
  name: z.string(),
  /** The table of its own columns, which under single-table inheritance is the root's. */
  table: z.string(),
  base: z.string().nullable(),
  inheritance: inheritanceSchema.nullable(),
  key: z.enum([...keySchema.options, 'derived']),
  keyColumns: z.array(keyColumn),
  derivedFrom: names,
  /** A new object has null in place of the key object that its relations fill. */
  nullKey: z.literal(true).optional(),
  sequence: z.string().nullable(),
  version: z.boolean(),
  readOnly: z.boolean(),
  equality: z.enum(['identity', 'key']),
  /** These four are its own, without those that it inherits. */
  fields: z.array(fieldLayout),
  collections: z.array(collectionLayout),
  unique: z.array(z.object({ properties: names, columns: names, deferred: z.boolean() })),
  callbacks: z.array(callbackSchema),
  /** Its own, each before those that are nested in it. */
  embedded: z.array(embeddedLayout).optional(),
});

const endLayout = z.object({
  entity: z.string(),
  property: z.string().nullable(),
  cascade: z.array(cascadeSchema),
  orphanRemoval: z.boolean(),
  fetch: z.enum(['lazy', 'eager']),
  collection: containerSchema.exclude(['map']),
  listener: z.boolean(),
  /** The embedded values around it, from the outermost. */
  path: names.optional(),
});

/** Each list of columns follows its target's `keyColumns`. `column` is the first of `columns`, and so on. */
const storage = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('column'), table: z.string(), column: z.string(), columns: names }),
  z.object({
    kind: z.literal('table'),
    table: z.string(),
    ownerColumn: z.string(),
    ownerColumns: names,
    inverseColumn: z.string(),
    inverseColumns: names,
  }),
  // Nothing is stored: the members are the rows whose `column` equals the owner's.
  z.object({ kind: z.literal('match'), table: z.string(), column: z.string() }),
]);

const relationLayout = z.object({
  kind: kindSchema,
  owner: endLayout.extend({ property: z.string() }),
  inverse: endLayout,
  required: z.boolean(),
  onDelete: onDeleteSchema,
  deferred: z.boolean(),
  readOnly: z.boolean(),
  storage,
  /** The field of the target that the one column holds, in place of the key. */
  references: z.object({ field: z.string(), column: z.string() }).optional(),
  /** A plain property of the owner for the same column. */
  keyField: z.object({ name: z.string(), access: keyFieldSchema }).optional(),
  /** The second of its columns is `part`, which is in the owner's key too. The link is null when the first is. */
  sharesPart: z.literal(true).optional(),
});

/** A base comes before its subtypes. */
export const layoutSchema = z.object({
  entities: z.array(entityLayout),
  relations: z.array(relationLayout),
  /** Set where required keys form a cycle and the program only updates rows. An ORM may map such keys otherwise then. */
  onlyUpdates: z.literal(true).optional(),
  settings: z.array(settingSchema).optional(),
});

export type Layout = z.infer<typeof layoutSchema>;
export type EntityLayout = z.infer<typeof entityLayout>;
export type KeyColumn = z.infer<typeof keyColumn>;
export type FieldLayout = z.infer<typeof fieldLayout>;
export type CollectionLayout = z.infer<typeof collectionLayout>;
export type RelationLayout = z.infer<typeof relationLayout>;
export type EndLayout = z.infer<typeof endLayout>;
export type EmbeddedLayout = z.infer<typeof embeddedLayout>;
