/** Whether data is lost. It goes by the scenario and the rows alone, so equal rows get equal marks on every ORM. */

import type { Mapping, Scenario } from '../../scenario/format.js';
import { type Graph, givenGraph } from '../../scenario/graph.js';
import { modelOf } from '../../scenario/layout-of.js';
import { objectsIn } from '../../scenario/step-names.js';
import { rowsByName, rowsOf } from '../../scenario/storage/rows.js';
import { tablesFor } from '../../scenario/storage/tables.js';
import { textsInCell } from '../../scenario/values.js';
import { Context, Unsupported } from '../model/context.js';
import type { Snapshot } from '../observation.js';
import type { Profile } from '../profile/profile.js';
import { advance, flushAt } from '../steps/advance.js';
import { differences } from './differences.js';

/** What a programmer means: an edit of either side counts, whatever is loaded, and a removal is final. */
const INTENT: Profile = {
  semantics: {
    flush: 'unit-of-work',
    sides: 'propagated',
    displacedOwner: 'released',
    unloaded: 'loaded-on-access',
    persistCascade: 'at-flush',
    removeCascade: 'at-call',
    orphanRemovalCascades: true,
    removedTarget: 'deleted',
    sharedCollection: 'copied',
    linkRows: 'cascade',
    lifecycle: 'reversible',
    merge: 'copies-all',
    refresh: 'cascades',
    refreshedRelations: 'reloaded',
    detachedPersist: 'reattached',
    detachedRemove: 'reattached',
    readOnlyEntity: 'ignored',
  },
  sources: {},
  cannot: {},
};

const cascading = new WeakMap<Mapping, Mapping>();

/** Whoever puts a new object into a relation means it to be stored. */
function withPersistCascades(mapping: Mapping): Mapping {
  const known = cascading.get(mapping);
  if (known) return known;
  const copy = structuredClone(mapping);
  for (const end of copy.relations?.flatMap(({ owner, inverse }) => [owner, inverse]) ?? [])
    end.cascade = [...(end.cascade ?? []), 'persist'];
  cascading.set(mapping, copy);
  return copy;
}

/** The data that the program means to have committed after this step. */
function intended({ mapping, given, steps }: Scenario, last: number): Graph | undefined {
  const model = modelOf(withPersistCascades(mapping));
  const context = new Context(model, INTENT, givenGraph(model, given));
  try {
    for (const [index, step] of steps.slice(0, last + 1).entries()) {
      context.step = index;
      // An ORM need not flush for a query, but play may end there with a commit.
      const plan = flushAt(context, index === last && step.op === 'query' ? { op: 'flush' } : step);
      if (plan && index === last) return plan.after;
      advance(context, step, plan);
    }
  } catch (error) {
    if (error instanceof Unsupported) return undefined;
    throw error;
  }
  return context.transaction.committed;
}

/** A new object that only points at others was never handed to anyone. */
function abandonedIn({ steps }: Scenario): string[] {
  const handed = steps.flatMap((step) => {
    if (step.op === 'persist' || step.op === 'merge') return step.object;
    return 'object' in step ? objectsIn(step, () => true).slice(1) : [];
  });
  return steps.flatMap((step) => (step.op === 'new' && !handed.includes(step.object) ? step.object : []));
}

/** Whether the last commit succeeded, and lacks a row, a link or a value that the program held. */
export function isDataLost(scenario: Scenario, { step, rows, failure }: Snapshot): boolean {
  const graph = failure ? undefined : intended(scenario, step);
  if (!graph) return false;
  for (const name of abandonedIn(scenario)) graph.nodes.delete(name);
  const tables = tablesFor(scenario.mapping);
  const wanted = rowsOf(modelOf(withPersistCascades(scenario.mapping)), tables, graph);
  const written = scenario.steps.flatMap((edit) => (edit.op === 'set' ? [edit.value] : []));
  return differences(tables, wanted, wanted, rows).some(({ symptom, table, column, objects }) => {
    if (!objects.every((name) => graph.nodes.has(name))) return false;
    if (!column) return symptom === 'row-lost' || symptom === 'link-lost';
    const [held, stored] = [wanted, rows].map(
      (side) => rowsByName(table, side).get(objects[0] ?? '')?.[column.name],
    );
    // An edit that was to be taken back and is stored all the same costs the program nothing that it held.
    if (stored && written.includes(stored) && !written.includes(held ?? null)) return false;
    if (!held || column.references) return graph.nodes.has(held ?? '');
    return !column.many || textsInCell(held).some((member) => !textsInCell(stored).includes(member));
  });
}
