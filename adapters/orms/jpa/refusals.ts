/** The mappings and programs that a provider cannot take, although it has each of their features. */
import type { Refusal } from '../../../oracle/profile/profile.js';
import { isDirect, rowsIn } from '../../../scenario/direct-writes.js';
import type { Model } from '../../../scenario/ends.js';
import type { Setting, Step } from '../../../scenario/format.js';
import type { EntityLayout, RelationLayout } from '../../../scenario/layout.js';
import { entitiesOfObjects } from '../../../scenario/step-names.js';

/** The relations that give an entity's key, each with the number of its columns. */
function keyParts({ layout }: Model, entity: EntityLayout): { kind: string; columns: number }[] {
  return layout.relations.flatMap(({ kind, owner, storage }) =>
    owner.entity === entity.name && entity.derivedFrom.includes(owner.property) && storage.kind === 'column'
      ? [{ kind, columns: storage.columns.length }]
      : [],
  );
}

/** A joined hierarchy whose key comes only from targets with keys of several columns. */
export const JOINED_KEY_FROM_COMPOSITES: Refusal = {
  reason:
    'Start-up fails on a joined subtype, since no column of the derived key is known yet when it is bound.',
  applies(model: Model): boolean {
    return model.layout.entities.some((entity) => {
      const parts = keyParts(model, entity);
      return entity.inheritance === 'joined' && parts.length > 0 && parts.every(({ columns }) => columns > 1);
    });
  },
};

/** A key of several parts, of which only a one-to-one has a single column. */
export const ONE_TO_ONE_BESIDE_COMPOSITES: Refusal = {
  reason:
    'Start-up fails, since the one-to-one is taken for the whole key before the other parts have columns.',
  applies(model: Model): boolean {
    return model.layout.entities.some((entity) => {
      const parts = keyParts(model, entity);
      const simple = parts.filter(({ columns }) => columns === 1);
      return parts.length > 1 && simple.length === 1 && simple[0]?.kind === 'one-to-one';
    });
  },
};

/** A joined hierarchy has a derived key, and some key is derived from a derived one with a composite part. */
export const DEEP_KEY_BESIDE_JOINED_KEY: Refusal = {
  reason: 'A joined subtype needs its derived key as an embedded id, and those lose columns when nested.',
  applies(model: Model): boolean {
    const { entities, relations } = model.layout;
    const rootOf = (name: string): EntityLayout | undefined =>
      entities.find(({ base, table }) => base === null && table === model.entities.get(name)?.root);
    const isDeep = ({ owner, inverse }: RelationLayout): boolean => {
      const target = rootOf(inverse.entity);
      const parts = target ? keyParts(model, target) : [];
      const givesKey = rootOf(owner.entity)?.derivedFrom.includes(owner.property) ?? false;
      return givesKey && parts.length > 1 && parts.some(({ columns }) => columns > 1);
    };
    return (
      entities.some(({ key, inheritance }) => key === 'derived' && inheritance === 'joined') &&
      relations.some(isDeep)
    );
  },
};

/** Two eager bags that come with one object, on its hierarchy or behind its eager to-ones. */
export const SEVERAL_EAGER_BAGS: Refusal = {
  reason: 'Start-up fails with a MultipleBagFetchException.',
  applies({ entities }: Model): boolean {
    const bagsOf = (name: string): number => {
      const family = [...entities.values()].filter(({ root }) => root === entities.get(name)?.root);
      const ends = new Set(family.flatMap(({ properties }) => [...properties.values()]));
      return [...ends]
        .filter(({ fetch }) => fetch === 'eager')
        .reduce((sum, end) => sum + (end.many ? Number(end.collection === 'bag') : bagsOf(end.target)), 0);
    };
    return [...entities.keys()].some((name) => bagsOf(name) > 1);
  },
};

/** A direct update names a field that is not updatable. */
export const BULK_UPDATE_OF_CLOSED_FIELD: Refusal = {
  reason: 'A bulk update maps directly to SQL, so it need not spare a column that is not updatable.',
  applies({ entities }: Model, steps: Step[]): boolean {
    return steps.some((step) => {
      const fields = (step.op === 'update' && entities.get(step.entity)?.fields) || [];
      const closed = fields.filter(({ updatable }) => updatable === false);
      return rowsIn(step).some(([, values]) => closed.some(({ name }) => name in values));
    });
  },
};

const uses = ({ layout }: Model, setting: Setting): boolean => !!layout.settings?.includes(setting);

export const CACHE_BESIDE_SECOND_WRITER: Refusal = {
  reason: 'A second-level cache is not told of what others write.',
  applies: (model, steps) => uses(model, 'second-level-cache') && steps.some(({ op }) => op === 'interfere'),
};

export const CACHE_BESIDE_DIRECT_WRITE: Refusal = {
  reason: 'A direct write bypasses the second-level cache.',
  applies: (model, steps) => uses(model, 'second-level-cache') && steps.some(isDirect),
};

export const ENHANCED_EDIT_IN_PLACE: Refusal = {
  reason: 'Enhanced dirty tracking does not notice an edit inside a value.',
  applies: (model, steps) => uses(model, 'enhanced') && steps.some(({ op }) => op === 'mutate'),
};

/** A refreshing load, in a mapping with a refresh cascade. */
export const CASCADING_RELOAD: Refusal = {
  reason: 'Only a refresh loads over what an object holds, and it cascades.',
  applies: ({ layout }, steps) =>
    steps.some((step) => step.op === 'load' && step.refresh) &&
    layout.relations.some(({ owner, inverse }) => [...owner.cascade, ...inverse.cascade].includes('refresh')),
};

/** A lock on an object of a read-only entity, or on one that is loaded read-only. */
export const LOCKED_READ_ONLY_OBJECT: Refusal = {
  reason: 'A read-only object cannot be locked.',
  applies({ entities }, steps, given) {
    const isReadOnly = (object: string): boolean =>
      !!entities.get(entitiesOfObjects({ given, steps }).get(object) ?? '')?.readOnly ||
      steps.some((step) => step.op === 'load' && step.readOnly && step.object === object);
    return steps.some((step) => step.op === 'lock' && isReadOnly(step.object));
  },
};

/** An entity that is deleted softly owns a link table or a collection of values. */
export const TABLE_OF_SOFT_DELETED_OWNER: Refusal = {
  reason: "An entity's soft delete extends to its collection tables, which then need a mark of their own.",
  applies: ({ layout }) =>
    layout.entities.some(
      ({ name, fields, collections }) =>
        fields.some(({ stamp }) => stamp === 'deleted') &&
        (collections.length > 0 ||
          layout.relations.some(({ owner, storage }) => owner.entity === name && storage.kind === 'table')),
    ),
};

/** A default on a part of an embedded value, or on an entity that is upserted. */
export const DEFAULT_OUTSIDE_DYNAMIC_INSERT: Refusal = {
  reason: 'A null is left to the default only by an insert, and only where a whole attribute is null.',
  applies: ({ entities }, steps) =>
    [...entities.values()].some(({ name, fields }) => {
      const isUpserted = steps.some((step) => step.op === 'upsert' && step.entity === name);
      return fields.some((field) => field.default !== undefined && (field.path || isUpserted));
    }),
};

export const EMBEDDED_INTERCEPTED_FIELD: Refusal = {
  reason: "An interceptor is given the entity's own attributes, and no part of an embedded value.",
  applies: ({ layout }) =>
    layout.entities.some(({ fields }) =>
      fields.some(({ hook, path }) => path && (hook === 'flush' || hook === 'upsert')),
    ),
};
