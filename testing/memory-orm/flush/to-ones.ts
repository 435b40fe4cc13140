/** Dirty checking of the to-ones that are stored in their holder's row. */
import type { StoredRow } from '../../../scenario/storage/schema.js';
import type { Context } from '../context.js';
import { matches, nulls } from '../database/writes.js';
import type { Entity } from '../entity.js';
import { type Key, keyAs } from '../keys.js';
import { fieldOf, type Property } from '../model.js';
import { rowOf } from '../operations/reads.js';

export function dirtyToOnes(context: Context, entity: Entity, table: string): StoredRow {
  const { fault } = context;
  const values: StoredRow = {};
  for (const { property, columns } of toOnesIn(entity, table)) {
    Object.assign(values, assignedKey(context, entity, property, columns));
    if (!entity.changed(property)) continue;
    if (property.relation.readOnly && fault !== 'read-only-relation-written') continue;
    if (fault === 'inverse-side-vetoes' && inverseDisagrees(entity, property)) continue;
    const pointer = pointerOf(context, entity, property);
    const keepsPart = property.relation.sharesPart && (pointer || fault !== 'shared-column-nulled');
    Object.assign(values, keyAs(keepsPart ? columns.slice(0, 1) : columns, pointer));
  }
  return values;
}

export function unloadedAsNull(entity: Entity, table: string): StoredRow {
  const unloaded = toOnesIn(entity, table).filter(({ property }) => !entity.relations.has(property));
  return nulls(unloaded.flatMap(({ columns }) => columns));
}

/** Without those that give the key, whose columns are written once, as the key. */
function toOnesIn({ type }: Entity, table: string): { property: Property; columns: string[] }[] {
  return type.properties.flatMap((property) => {
    const { join, name } = property;
    const inRow = join.in === 'holder' && join.table === table && !type.derivedFrom.includes(name);
    return inRow ? [{ property, columns: join.columns }] : [];
  });
}

function assignedKey(
  { engine, fault }: Context,
  entity: Entity,
  property: Property,
  columns: string[],
): StoredRow {
  const key = entity.assignedKeys.get(property);
  if (key === undefined || fault === 'key-field-not-written') return {};
  const values = keyAs(columns, key);
  const row = entity.stored && rowOf(engine.rows, entity.type, entity.key);
  return row && matches(row, values) ? {} : values;
}

/** What the columns hold for the target: its key, or the field that the relation refers to. */
function pointerOf({ engine, fault }: Context, entity: Entity, property: Property): Key | null {
  const [target] = entity.held(property);
  if (fault === 'null-to-one-crashes' && !target) {
    throw new TypeError("Cannot read properties of null (reading 'id')");
  }
  if (!target || target.state === 'new') return null;
  if (fault === 'detached-target-stored-as-null' && target.state === 'detached') return null;
  const { references } = property.relation;
  if (!references || fault === 'key-stored-for-referenced-field') return target.key;
  const value = target.stored
    ? rowOf(engine.rows, target.type, target.key)?.[references.column]
    : target.fields.get(fieldOf(target.type, references.field));
  return typeof value === 'string' ? [value] : null;
}

function inverseDisagrees(entity: Entity, property: Property): boolean {
  const { opposite } = property;
  if (!opposite) return false;
  return entity.held(property).some((target) => target.relations.get(opposite)?.has(entity) === false);
}
