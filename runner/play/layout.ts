import { hasRequiredCycle } from '../../features/families/basics.js';
import type { Scenario } from '../../scenario/format.js';
import type { Layout } from '../../scenario/layout.js';
import { modelOf } from '../../scenario/layout-of.js';

/** The layout that the worker and the exported test get for a scenario. */
export function layoutFor({ mapping, steps }: Scenario): Layout {
  const model = modelOf(mapping);
  const { layout } = model;
  const mayOrphan = layout.relations.some(
    ({ owner, inverse }) => owner.orphanRemoval || inverse.orphanRemoval,
  );
  const unlinks = steps.some(
    ({ op }) => !['load', 'query', 'reference', 'inspect', 'flush', 'reopen'].includes(op),
  );
  const onlyUpdates = steps.every(({ op }) => op !== 'new' && op !== 'remove') && !(mayOrphan && unlinks);
  return onlyUpdates && hasRequiredCycle(model) ? { ...layout, onlyUpdates } : layout;
}
