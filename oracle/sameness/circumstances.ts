import { featuresOf, TELLING_FEATURES } from '../../features/registry.js';
import type { Scenario } from '../../scenario/format.js';
import type { Context } from '../model/context.js';

/** What is unusual about the edits that a flush is about to write. */
export function circumstancesOf(context: Context): string[] {
  const touched = [...context.items.values()].filter(
    ({ since }) => since.changed !== undefined || since.removed,
  );
  const tags = {
    'non-member-dropped': context.strays.length > 0,
    'load-after-edit': context.loadedLate,
    'unloaded-collection': context.edits.some((edit) => !edit.loaded && edit.through?.many),
    reference: touched.some((item) => item.held === 'reference'),
    'later-flush': context.flushes > 0,
  };
  const present = Object.entries(tags).flatMap(([tag, isPresent]) => (isPresent ? [tag] : []));
  return [...new Set([...context.refusable.map(({ question }) => question), ...present])];
}

export function unseenOwners(context: Context): string[] {
  return context.edits
    .filter(({ link, linked }) => !linked && link.relation.kind === 'one-to-one')
    .map(({ link }) => link.owner)
    .filter((owner) => context.item(owner).held === 'no');
}

/**
 * What is unusual about a whole scenario. Shrinking removes circumstances where it can, so one that remains is
 * essential, and it names the finding in place of the many edits that can show it.
 */
export function standingCircumstances(scenario: Scenario): string[] {
  return featuresOf(scenario, TELLING_FEATURES);
}
