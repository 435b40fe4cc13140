/** Whether data is lost. It goes by the scenario and the rows alone, so equal rows get equal marks on every ORM. */

import type { Scenario } from '../../scenario/format.js';
import { modelOf } from '../../scenario/layout-of.js';
import { objectsIn } from '../../scenario/step-names.js';
import { rowsByName, rowsOf } from '../../scenario/storage/rows.js';
import { tablesFor } from '../../scenario/storage/tables.js';
import { textsInCell } from '../../scenario/values.js';
import { intentOf, withPersistCascades } from '../intent.js';
import type { Snapshot } from '../observation.js';
import { differences } from './differences.js';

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
  const graph = failure ? undefined : intentOf(scenario, step)?.graph;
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
