/** Adds to a step what a worker could not otherwise know. */

import { interferenceSql } from '../../adapters/repro/interference-sql.js';
import type { Dialect, DirectRow, Key, WorkerStep } from '../../adapters/worker/protocol.js';
import type { PlayedStep } from '../../oracle/predict.js';
import { rowsIn } from '../../scenario/direct-writes.js';
import { withWholeEmbedded } from '../../scenario/embedded.js';
import type { Model } from '../../scenario/ends.js';
import { lookUp } from '../../scenario/ends.js';
import type { DirectStep, Scenario, Values } from '../../scenario/format.js';
import { namesIn } from '../../scenario/graph.js';
import { modelOf } from '../../scenario/layout-of.js';
import { eagerPaths } from '../../scenario/paths.js';
import { entitiesOfObjects } from '../../scenario/step-names.js';
import type { KeyValues } from '../../scenario/storage/keys.js';
import { isChosen, keysOf } from '../../scenario/storage/keys.js';

export interface Names {
  model: Model;
  /** The keys that the harness has chosen. */
  chosen: Map<string, KeyValues>;
  entities: Map<string, string>;
  /** That of the SQL in a step. By default it is SQLite's. */
  dialect?: Dialect;
  /** The values with which each row was given or made. A field that others point at keeps its first value. */
  firstValues?: Map<string, Values>;
}

export function namesOf(scenario: Scenario, dialect: Dialect): Names {
  const made = scenario.steps.flatMap((step): [string, Values][] =>
    step.op === 'new' ? [[step.object, step.values ?? {}]] : rowsIn(step),
  );
  const given = Object.entries(scenario.given ?? {}).map(([name, { values = {} }]): [string, Values] => [
    name,
    values,
  ]);
  const firstValues = new Map([...given, ...made].reverse());
  return {
    model: modelOf(scenario.mapping),
    chosen: keysOf(scenario),
    entities: entitiesOfObjects(scenario),
    dialect,
    firstValues,
  };
}

function keyFrom(values: KeyValues | undefined): Key | null {
  return values?.length === 1 ? (values[0] ?? null) : (values ?? null);
}

/** `committed` has the keys of the rows that the harness has seen. */
export function workerStep(step: PlayedStep, names: Names, committed: Map<string, KeyValues>): WorkerStep {
  const { model, chosen, entities } = names;
  const eager = (entity: string, paths?: string[]): { eager?: string[] } => {
    const added = eagerPaths(model, entity, paths);
    return added.length > 0 ? { eager: added } : {};
  };
  switch (step.op) {
    case 'new':
      return { ...step, key: keyFrom(chosen.get(step.object)) };
    case 'set': {
      const { value: object, byKey } = step;
      if (!byKey || object === null) return step;
      return {
        ...step,
        target: {
          object,
          entity: lookUp(entities, object),
          key: keyFrom(committed.get(object) ?? chosen.get(object)),
        },
      };
    }
    case 'interfere':
      return {
        ...step,
        sql: interferenceSql(
          names.dialect ?? 'sqlite',
          lookUp(model.entities, lookUp(entities, step.row)),
          step,
        ),
      };
    case 'load':
    case 'patch':
    case 'reference': {
      const located = {
        entity: entities.get(step.object) ?? '',
        key: keyFrom(committed.get(step.object) ?? chosen.get(step.object)),
      };
      return step.op === 'load' && !step.only
        ? { ...step, ...located, ...eager(located.entity, step.with) }
        : { ...step, ...located };
    }
    case 'query':
      return { ...step, ...eager(step.entity, step.with) };
    case 'share':
      return { ...step, fromProperty: step.fromProperty ?? step.property };
    case 'insert':
    case 'update':
    case 'upsert':
    case 'delete':
      return { ...step, rows: directRows(step, names, committed) };
    default:
      return step;
  }
}

function directRows(
  step: DirectStep,
  { model, chosen, entities, firstValues }: Names,
  committed: Map<string, KeyValues>,
): DirectRow[] {
  const entity = lookUp(model.entities, step.entity);
  const rows = new Map(rowsIn(step));
  const keyOf = (object: string): KeyValues | undefined => {
    const known = committed.get(object) ?? chosen.get(object);
    const parts = entity.derivedFrom.flatMap((property) => namesIn(rows.get(object)?.[property])).map(keyOf);
    return (
      known ?? (parts.length > 0 && parts.every((part) => part !== undefined) ? parts.flat() : undefined)
    );
  };
  const named = (object: string): DirectRow['links'][string][number] => ({
    object,
    entity: lookUp(entities, object),
    key: keyFrom(keyOf(object)),
  });
  const referenced = (property: string, target: string): { referenced?: string } => {
    const value =
      firstValues?.get(target)?.[entity.properties.get(property)?.relation.references?.field ?? ''];
    return typeof value === 'string' ? { referenced: value } : {};
  };
  // A program that upserts by a unique field does not know the generated key.
  const isKeyless = step.op === 'upsert' && !isChosen(entity) && entity.key !== 'derived';
  return [...rows].map(([object, given]) => {
    const values = Object.entries(withWholeEmbedded(entity, given));
    const links = values.filter(([name]) => entity.properties.has(name));
    return {
      ...named(object),
      ...(isKeyless && { key: null }),
      values: Object.fromEntries(values.filter((entry) => !links.includes(entry))),
      links: Object.fromEntries(
        links.map(([name, value]) => [
          name,
          namesIn(value).map((target) => ({ ...named(target), ...referenced(name, target) })),
        ]),
      ),
    };
  });
}
