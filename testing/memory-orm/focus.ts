/** The suites reach some faults too rarely for a quick test. These have the same generators under other weights. */
import type { Recipe } from '../../generators/recipe.js';
import { plain } from '../../suites/plain.js';
import { suiteNamed } from '../../suites/registry.js';
import { FAULTS_BY_SUITE, type Fault } from './faults.js';

type Trait = keyof Recipe['traits'];
type Command = keyof Recipe['commands'];

function focus(traits: Trait[], commands: Command[]): Recipe {
  return {
    traits: { ...plain.traits, ...Object.fromEntries(traits.map((trait) => [trait, 100])) },
    commands: { ...plain.commands, ...Object.fromEntries(commands.map((command) => [command, 150])) },
  };
}

const FOCUS: Partial<Record<Fault, Recipe>> = {
  'delete-cycle-unbroken': focus(['type-cycle', 'self-reference', 'remove-cascade'], ['remove']),
  'one-to-one-orphan-kept': focus(['one-to-one', 'orphan-removal', 'one-to-one-orphan-removal'], ['unlink']),
  'remove-cascades-one-level': focus(['remove-cascade', 'many-to-one', 'self-reference'], ['remove']),
  'remove-of-new-not-cascaded': focus(['remove-cascade', 'one-to-one'], ['abandon']),
  'new-target-stored-as-null': focus(['reckless'], ['create']),
  'remove-skips-unloaded': focus(['remove-cascade', 'unloaded', 'on-delete'], ['remove']),
  'unloaded-clear-ignored': focus(['many-to-many', 'replace', 'unloaded', 'unloaded-edit'], ['refill']),
  'refresh-not-cascaded': focus(['refresh'], ['refresh']),
  'detached-target-stored-as-null': focus(['detach'], ['detach']),
  'stale-version-merged': focus(['merge', 'version'], ['merge']),
  'outcome-depends-on-load-order': focus(['orphan-removal'], ['link']),
  'stale-version-accepted': focus(
    ['direct-update', 'direct-delete', 'many-rows', 'converted-field', 'version', 'stale-write'],
    ['write'],
  ),
  'upserted-object-left-stale': focus(['direct-upsert', 'inspect'], ['write', 'load', 'look']),
  'restore-doubles-links': focus(['soft-delete', 'restore', 'many-to-many'], ['trash']),
};

/** The fault's own suite, unless it has a focus. */
export function recipeFor(fault: Fault): Recipe {
  const [suite = ''] = Object.entries(FAULTS_BY_SUITE).find(([, faults]) => fault in faults) ?? [];
  return FOCUS[fault] ?? suiteNamed(suite);
}
