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
const values = focus(['value-collection'], ['values']);
const json = focus(['json-field', 'in-place-json', 'nested-in-place', 'special-json-key'], ['mutate']);
const typed = focus(['instant-field', 'converted-field', 'bigint-field', 'text-key'], ['edit']);
const transaction = focus(['rollback', 'open-flush'], ['transaction']);
const direct = focus(
  ['direct-update', 'direct-delete', 'many-rows', 'converted-field', 'version', 'stale-write'],
  ['write'],
);
const upsert = focus(['direct-upsert', 'conditional-upsert', 'non-updatable-field'], ['write']);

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
  'bag-loses-duplicates': values,
  'closed-field-written': focus(['non-updatable-field'], ['edit']),
  'read-only-entity-written': focus(['read-only-entity'], ['edit']),
  'key-zero-is-new': focus(['zero-key'], ['edit']),
  'derived-key-swapped': focus(['derived-key', 'composite-key'], ['create']),
  'eager-end-left-lazy': focus(['eager'], ['load']),
  'map-edit-lost': values,
  'owner-leaves-value-rows': values,
  'open-flush-commits': transaction,
  'rollback-commits': transaction,
  'snapshot-copies-one-level': json,
  'json-drops-proto-key': json,
  'instant-loses-zone': typed,
  'value-converted-twice': typed,
  'bigint-read-as-float': typed,
  'text-key-taken-for-number': typed,
  'direct-write-skips-converter': direct,
  'stale-version-accepted': direct,
  'delete-takes-first-row': direct,
  'upsert-writes-closed-field': upsert,
  'upsert-ignores-condition': upsert,
  'upserted-object-left-stale': focus(['direct-upsert', 'inspect'], ['write', 'load', 'look']),
};
