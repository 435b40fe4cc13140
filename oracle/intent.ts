/** Plays a scenario as its programmer means it, whatever the ORM. */
import type { Mapping, Scenario } from '../scenario/format.js';
import { type Graph, givenGraph } from '../scenario/graph.js';
import { modelOf } from '../scenario/layout-of.js';
import { editFacts } from './flush/link-facts.js';
import { Context, Unsupported } from './model/context.js';
import type { Fact } from './model/facts.js';
import type { Profile } from './profile/profile.js';
import { advance, flushAt } from './steps/advance.js';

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
export function withPersistCascades(mapping: Mapping): Mapping {
  const known = cascading.get(mapping);
  if (known) return known;
  const copy = structuredClone(mapping);
  for (const end of copy.relations?.flatMap(({ owner, inverse }) => [owner, inverse]) ?? [])
    end.cascade = [...(end.cascade ?? []), 'persist'];
  cascading.set(mapping, copy);
  return copy;
}

export interface Intent {
  /** The data that is to be committed. */
  graph: Graph;
  /** What became of each edited link and field. */
  edits: Fact[];
}

/** An ORM that revives a removed row can go on where the program, as it is meant, deletes a row that others point at. */
function hasDanglingLink({ nodes, links }: Graph): boolean {
  return links.some(({ owner, inverse }) => !nodes.has(owner) || !nodes.has(inverse));
}

/** Up to and including the step `last`. Nothing where the model cannot follow the steps. */
export function intentOf({ mapping, given, steps }: Scenario, last = steps.length - 1): Intent | undefined {
  const model = modelOf(withPersistCascades(mapping));
  const context = new Context(model, INTENT, givenGraph(model, given));
  const edits: Fact[] = [];
  try {
    for (const [index, step] of steps.slice(0, last + 1).entries()) {
      context.step = index;
      // An ORM need not flush for a query, but play may end there with a commit.
      const plan = flushAt(context, index === last && step.op === 'query' ? { op: 'flush' } : step);
      if (plan) edits.push(...editFacts(context, plan));
      if (plan && index === last) return { graph: plan.after, edits };
      if (plan && hasDanglingLink(plan.after)) return undefined;
      advance(context, step, plan);
    }
  } catch (error) {
    if (error instanceof Unsupported) return undefined;
    throw error;
  }
  return { graph: context.transaction.committed, edits };
}
