/** Adds to a step what a worker could not otherwise know. */
import type { Key, WorkerStep } from '../../adapters/worker/protocol.js';
import type { PlayedStep } from '../../oracle/predict.js';
import type { Model } from '../../scenario/ends.js';
import { eagerPaths } from '../../scenario/paths.js';
import type { KeyValues } from '../../scenario/storage/keys.js';

export interface Names {
  model: Model;
  /** The keys that the harness has chosen. */
  chosen: Map<string, KeyValues>;
  entities: Map<string, string>;
}

function keyFrom(values: KeyValues | undefined): Key | null {
  return values?.length === 1 ? (values[0] ?? null) : (values ?? null);
}

/** `committed` has the keys of the rows that the harness has seen. */
export function workerStep(
  step: PlayedStep,
  { model, chosen, entities }: Names,
  committed: Map<string, KeyValues>,
): WorkerStep {
  const eager = (entity: string, paths?: string[]): { eager?: string[] } => {
    const added = eagerPaths(model, entity, paths);
    return added.length > 0 ? { eager: added } : {};
  };
  switch (step.op) {
    case 'new':
      return { ...step, key: keyFrom(chosen.get(step.object)) };
    case 'load':
    case 'reference': {
      const located = {
        entity: entities.get(step.object) ?? '',
        key: keyFrom(committed.get(step.object) ?? chosen.get(step.object)),
      };
      return step.op === 'load'
        ? { ...step, ...located, ...eager(located.entity, step.with) }
        : { ...step, ...located };
    }
    case 'query':
      return { ...step, ...eager(step.entity, step.with) };
    case 'share':
      return { ...step, fromProperty: step.fromProperty ?? step.property };
    default:
      return step;
  }
}
