/** Edits a scenario as a whole, so that no step is left naming what has gone. */

import { omit } from '../../base/collections.js';
import { isDirect, rowsIn, withRows } from '../../scenario/direct-writes.js';
import { partsOf } from '../../scenario/embedded.js';
import type { DirectStep, Scenario, Step, StepOf, Value, Values } from '../../scenario/format.js';
import { modelOf } from '../../scenario/layout-of.js';
import { entitiesOfObjects } from '../../scenario/step-names.js';
import { isTyped } from '../../scenario/types/canonical.js';

export interface Rewrite {
  /** An object's new name, or nothing to delete it. */
  object?: (name: string) => string | undefined;
  /** Whether a field or a relation property stays. */
  keeps?: (entity: string, property: string) => boolean;
  text?: (value: string) => string;
}

export function rewrite(scenario: Scenario, change: Rewrite): Scenario {
  const model = modelOf(scenario.mapping);
  const entities = entitiesOfObjects(scenario);
  const { object: rename = (name) => name, keeps = () => true, text = (value) => value } = change;
  const renameAll = (names: string[]): string[] => [...new Set(names.flatMap((name) => rename(name) ?? []))];

  const isRelation = (entity: string, property: string): boolean =>
    !!model.entities.get(entity)?.properties.has(property);

  const value = (entity: string, property: string, old: Value): Value | undefined => {
    if (!keeps(entity, property)) return undefined;
    if (old === null) return null;
    if (Array.isArray(old)) return isRelation(entity, property) ? renameAll(old) : old;
    if (isRelation(entity, property)) return rename(old);
    return model.entities.get(entity)?.fields.some((field) => field.name === property && isTyped(field))
      ? old
      : text(old);
  };

  const values = (entity: string, old: Values = {}): { values?: Values } => {
    const entries = Object.entries(old).flatMap(([property, held]) => {
      const next = value(entity, property, held);
      return next === undefined || (Array.isArray(next) && next.length === 0) ? [] : [[property, next]];
    });
    return entries.length > 0 ? { values: Object.fromEntries(entries) } : {};
  };

  const path = (entity: string, properties: string[]): string[] => {
    const [first, ...rest] = properties;
    if (first === undefined || !keeps(entity, first)) return [];
    return [first, ...path(model.entities.get(entity)?.properties.get(first)?.target ?? '', rest)];
  };

  const paths = (entity: string, old: string[] = []): { with?: string[] } => {
    const kept = old.map((dotted) => path(entity, dotted.split('.')).join('.')).filter(Boolean);
    return kept.length > 0 ? { with: [...new Set(kept)] } : {};
  };

  const direct = (old: DirectStep): Step | undefined => {
    const rows = rowsIn(old).flatMap(([name, row]): [string, Values][] => {
      const [renamed, kept = {}] = [rename(name), values(old.entity, row).values];
      return renamed === undefined || (old.op === 'update' && Object.keys(kept).length === 0)
        ? []
        : [[renamed, kept]];
    });
    if (rows.length === 0) return undefined;
    if (old.op !== 'upsert' || !old.where) return withRows(old, rows);
    const where = Object.entries(old.where).flatMap(([field, wanted]) =>
      keeps(old.entity, field) ? [[field, text(wanted)]] : [],
    );
    return withRows({ ...old, where: Object.fromEntries(where) }, rows);
  };

  const embed = (old: StepOf<'embed'>, object: string, entity: string): Step | undefined => {
    const holder = model.entities.get(entity);
    const kept = old.values && (values(entity, old.values).values ?? {});
    const stays = holder && partsOf(holder, old.property).filter((part) => keeps(entity, part)).length > 0;
    return stays ? { ...old, object, values: kept } : undefined;
  };

  const step = (old: Step): Step | undefined => {
    if (isDirect(old)) return direct(old);
    if (old.op === 'query') return { op: 'query', entity: old.entity, ...paths(old.entity, old.with) };
    if (old.op === 'interfere') {
      const row = rename(old.row);
      const kept = Object.entries(old.values ?? {}).flatMap(([field, next]) =>
        keeps(entities.get(old.row) ?? '', field) ? [[field, next === null ? null : text(next)]] : [],
      );
      return row === undefined || (old.values && kept.length === 0)
        ? undefined
        : { ...old, row, values: old.values && Object.fromEntries(kept) };
    }
    if (!('object' in old)) return old;
    const object = rename(old.object);
    const entity = entities.get(old.object) ?? '';
    if (object !== undefined && old.op === 'embed') return embed(old, object, entity);
    if (object === undefined || ('property' in old && !keeps(entity, old.property))) return undefined;
    switch (old.op) {
      case 'new':
        return {
          op: 'new',
          object,
          entity,
          ...keyOf(old),
          ...(old.reuses && rename(old.reuses) && { reuses: rename(old.reuses) }),
          ...values(entity, old.values),
        };
      case 'load':
        return {
          ...omit(old, 'with'),
          object,
          ...paths(entity, old.with),
          ...(old.only && { only: old.only.filter((field) => keeps(entity, field)) }),
        };
      case 'patch':
        return { ...old, object, values: values(entity, old.values).values ?? {} };
      case 'alias': {
        const as = rename(old.as);
        return as === undefined ? undefined : { ...old, object, as };
      }
      case 'set': {
        const next = value(entity, old.property, old.value);
        return next === undefined || Array.isArray(next) ? undefined : { ...old, object, value: next };
      }
      case 'add':
      case 'drop': {
        const member = isRelation(entity, old.property) ? rename(old.member) : old.member;
        return member === undefined ? undefined : { ...old, object, member };
      }
      case 'replace':
      case 'assign':
        return {
          ...old,
          object,
          ...(old.members && isRelation(entity, old.property) && { members: renameAll(old.members) }),
        };
      case 'share': {
        const from = rename(old.from);
        const stays = keeps(entities.get(old.from) ?? '', old.fromProperty ?? old.property);
        return from === undefined || !stays ? undefined : { ...old, object, from };
      }
      default:
        return { ...old, object };
    }
  };

  const given = Object.entries(scenario.given ?? {}).flatMap(([name, row]) => {
    const renamed = rename(name);
    return renamed === undefined
      ? []
      : [[renamed, { entity: row.entity, ...keyOf(row), ...values(row.entity, row.values) }]];
  });
  return {
    ...scenario,
    given: Object.fromEntries(given),
    steps: scenario.steps.flatMap((old) => step(old) ?? []),
  };
}

export function keyOf({ key }: { key?: number | undefined }): { key?: number } {
  return key === undefined ? {} : { key };
}
