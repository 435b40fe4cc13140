/** The suites reach some faults too rarely for a quick test. These have the same generators under other weights. */
import type { Recipe } from '../../generators/recipe.js';
import { plain } from '../../suites/plain.js';

type Trait = keyof Recipe['traits'];
type Command = keyof Recipe['commands'];

function focus(traits: Trait[], commands: Command[]): Recipe {
  return {
    traits: { ...plain.traits, ...Object.fromEntries(traits.map((trait) => [trait, 100])) },
    commands: { ...plain.commands, ...Object.fromEntries(commands.map((command) => [command, 150])) },
  };
}

const refresh = focus(['refresh'], ['refresh']);
const detach = focus(['detach'], ['detach']);

export const FOCUS: Record<string, Recipe | undefined> = {
  'one-to-one-orphan-kept': focus(['one-to-one', 'orphan-removal', 'one-to-one-orphan-removal'], ['unlink']),
  'remove-skips-unloaded': focus(['remove-cascade', 'unloaded', 'on-delete'], ['remove']),
  'unloaded-clear-ignored': focus(['many-to-many', 'replace', 'unloaded', 'unloaded-edit'], ['refill']),
  'remove-of-new-not-cascaded': focus(['remove-cascade', 'one-to-one'], ['abandon']),
  'orphan-of-removed-holder-kept': focus(['orphan-removal', 'many-to-one'], ['unlink', 'remove']),
  'sequence-value-reused': focus(['sequence-key'], ['create']),
  'detach-not-cascaded': detach,
  'detached-target-stored-as-null': detach,
  'refresh-keeps-edits': refresh,
  'refresh-not-cascaded': refresh,
  'block-rollback-ignored': focus(['nested-block', 'open-flush'], ['transaction']),
  'read-only-relation-written': focus(['read-only-relation'], ['link']),
  'merge-not-cascaded': focus(['merge'], ['merge']),
  'outcome-depends-on-load-order': focus(['orphan-removal'], ['link']),
  'new-target-stored-as-null': focus(['reckless'], ['create']),
  'stale-version-merged': focus(['merge', 'version'], ['merge']),
  'bag-loses-duplicates': focus(['value-collection'], ['values']),
  'closed-field-written': focus(['non-updatable-field'], ['edit']),
  'read-only-entity-written': focus(['read-only-entity'], ['edit']),
};
