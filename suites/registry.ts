/** The suites. Each states the basic weights in which it differs from `plain`, and each feature states its own. */

import { weightsFor } from '../features/registry.js';
import type { BasicTrait, SuiteName } from '../features/traits.js';
import type { Recipe } from '../generators/recipe.js';
import { InputError, unknownName } from '../input/input-error.js';
import { CATALOGUE } from './catalogue.js';
import { COMBINATIONS } from './combinations.js';
import { plain } from './plain.js';
import type { Suite } from './suite.js';

interface Definition extends Pick<Suite, 'description' | 'rules'> {
  traits?: Partial<Record<BasicTrait, number>>;
  commands?: Partial<Recipe['commands']>;
}

/** For the suites that are about fields, where links would only bring the findings of other suites. */
const FEW_LINKS: Definition['traits'] = {
  'one-to-one': 20,
  'many-to-many': 20,
  'self-reference': 30,
  'type-cycle': 5,
  required: 15,
  'required-cycle': 0,
  'orphan-removal': 10,
  'one-to-one-orphan-removal': 0,
  unique: 10,
  'one-sided': 0,
  reckless: 3,
};

const FIELD_COMMANDS: Definition['commands'] = {
  edit: 25,
  create: 12,
  look: 10,
  link: 3,
  unlink: 1,
  remove: 2,
  exchange: 0,
  undo: 0,
  refill: 0,
  share: 0,
  succeed: 1,
  abandon: 0,
};

const DEFINITIONS: Record<SuiteName, Definition> = {
  'flush-order': {
    description: 'Unique values that change hands, required keys, and cycles of new or deleted rows',
    rules: ['flush-order', 'constraints', 'call-order', 'key-action'],
    traits: {
      unique: 75,
      required: 60,
      'type-cycle': 45,
      'self-reference': 30,
      'remove-cascade': 60,
      'one-sided': 5,
    },
    commands: { exchange: 8, create: 14, succeed: 14, remove: 8, undo: 1, refill: 1, share: 0 },
  },
  'orphan-removal': {
    description: 'Members that leave, move, come back or are replaced under orphan removal',
    rules: ['orphan-removal', 'required-orphan'],
    traits: {
      'orphan-removal': 100,
      'one-to-one-orphan-removal': 45,
      'many-to-one': 85,
      'one-to-one': 55,
      'many-to-many': 15,
      'one-way': 20,
      replace: 50,
    },
    commands: { link: 14, unlink: 10, undo: 10, refill: 6, succeed: 8, create: 6, edit: 2, share: 0 },
  },
  cascade: {
    description: 'Persist and remove cascades, and onDelete, through trees, diamonds and cycles',
    rules: ['persist-cascade', 'remove-cascade', 'key-action', 'unsaved-target', 'removed-target'],
    traits: {
      'persist-cascade': 85,
      'remove-cascade': 85,
      'upward-remove-cascade': 25,
      'on-delete': 40,
      unique: 15,
      reckless: 30,
    },
    commands: { create: 16, remove: 16, lifecycle: 4, exchange: 1, share: 0 },
  },
  'shared-references': {
    description: 'Targets with several owners, and collection objects that are shared or handed over',
    rules: ['stored-graph', 'untouched-rows', 'remove-cascade'],
    traits: {
      'many-to-many': 90,
      'many-to-one': 55,
      'one-to-one': 15,
      'one-way': 60,
      'upward-remove-cascade': 25,
      assign: 20,
      unloaded: 45,
      unique: 10,
    },
    commands: { share: 5, link: 14, refill: 8, edit: 8, exchange: 1 },
  },
  'both-sides': {
    description: 'Two-way relations edited on one side, the other or both, loaded and not',
    rules: ['both-sides', 'stored-graph'],
    traits: {
      'one-way': 0,
      'one-way-one-to-many': 0,
      'one-sided': 75,
      'one-to-one': 60,
      'many-to-many': 55,
      reference: 40,
      unloaded: 45,
      'unloaded-edit': 20,
      unique: 10,
    },
    commands: { link: 24, unlink: 14, undo: 6, refill: 5, succeed: 2, share: 0 },
  },
  laziness: {
    description: 'References and unloaded relations that are edited, and then loaded or flushed',
    rules: ['stored-graph', 'untouched-rows', 'both-sides'],
    traits: {
      reference: 60,
      unloaded: 100,
      'unloaded-edit': 70,
      redundant: 35,
      'one-sided': 65,
      'one-to-one': 70,
      'many-to-many': 70,
      'many-to-one': 60,
      'one-way': 20,
      required: 25,
      'orphan-removal': 25,
      unique: 10,
    },
    commands: {
      link: 45,
      unlink: 25,
      edit: 8,
      load: 6,
      succeed: 2,
      exchange: 2,
      share: 0,
    },
  },
  bulk: {
    description:
      'Several rows of one table inserted, updated or deleted in one flush, under every kind of key',
    rules: ['stored-graph', 'untouched-rows', 'no-crash'],
    traits: {
      bulk: 100,
      'one-to-one': 60,
      'self-reference': 10,
      'type-cycle': 10,
      required: 30,
      unique: 15,
      reference: 35,
      'one-sided': 5,
      reckless: 5,
    },
    commands: { edit: 24, create: 18, remove: 14, undo: 1, refill: 1, share: 0 },
  },
  keys: {
    description:
      'Sequence, UUID, composite and derived keys, composite and deferred constraints, and versions',
    rules: ['stored-graph', 'flush-order', 'version'],
    traits: { 'required-cycle': 20, 'one-to-one': 65, reference: 35, 'one-sided': 5 },
    commands: { edit: 12, create: 14, succeed: 8, share: 0 },
  },
  inheritance: {
    description: 'Single-table and joined hierarchies, with relations on bases and on subtypes',
    rules: ['stored-graph', 'flush-order', 'second-flush'],
    traits: { 'one-sided': 5 },
    commands: { edit: 10, create: 14, remove: 12, share: 0 },
  },
  cycles: {
    description:
      'Rows that refer to each other or to themselves, through nullable, required and deferred keys',
    rules: ['flush-order', 'persist-cascade', 'remove-cascade'],
    traits: {
      'type-cycle': 100,
      'self-reference': 35,
      required: 80,
      'required-cycle': 75,
      'many-to-one': 90,
      'many-to-many': 10,
      'generated-key': 35,
      unique: 10,
      'one-sided': 5,
    },
    commands: { create: 30, remove: 12, edit: 2, exchange: 1, undo: 1, refill: 1, share: 0 },
  },
  lifecycle: {
    description: 'Merge, detach, refresh, queries, rollbacks and nested blocks; eager and read-only mappings',
    rules: [
      'merge',
      'detach',
      'refresh',
      'detached-target',
      'detached-object',
      'auto-flush',
      'rollback',
      'identity',
      'read-only-entity',
      'read-only-relation',
    ],
    traits: { reference: 35, 'one-sided': 5 },
    commands: { merge: 16, detach: 14, refresh: 10, query: 12, transaction: 14, misuse: 2, share: 0 },
  },
  collections: {
    description: 'Bags, sets, lists and maps of values, ordered lists and sets of entities',
    rules: ['stored-graph', 'list-order'],
    traits: { 'many-to-many': 80, 'one-way-one-to-many': 25, replace: 60, assign: 10 },
    commands: { values: 25, reorder: 10, refill: 10, share: 0 },
  },
  values: {
    description:
      'Numbers, times, enums, binary data, JSON, arrays and converted values, assigned and edited in place',
    rules: ['stored-graph', 'in-place-edit', 'untouched-values', 'in-memory'],
    traits: { ...FEW_LINKS, bulk: 45, 'odd-text': 50 },
    commands: { ...FIELD_COMMANDS, mutate: 30 },
  },
  embedded: {
    description: 'Embedded values, in columns and as JSON: nested, null, replaced, and holding a link',
    rules: ['stored-graph', 'untouched-values', 'in-memory'],
    traits: { ...FEW_LINKS, bulk: 35, 'odd-text': 25 },
    commands: { ...FIELD_COMMANDS, embed: 25, link: 8, unlink: 4 },
  },
  'direct-writes': {
    description: 'Inserts, updates, upserts and deletes that go past the context, of one row and of many',
    rules: ['direct-write', 'returned-key', 'key-action', 'version'],
    traits: {
      ...FEW_LINKS,
      unique: 70,
      'on-delete': 40,
      'many-to-many': 40,
      'odd-text': 25,
      'generated-key': 40,
    },
    commands: { ...FIELD_COMMANDS, edit: 4, create: 3, write: 70 },
  },
  supplied: {
    description:
      'Defaults, generated columns, stamps, hooks and SQL expressions, which give a row values that the program did not',
    rules: ['supplied-value', 'in-memory', 'untouched-values'],
    traits: { ...FEW_LINKS, bulk: 45 },
    commands: { ...FIELD_COMMANDS, create: 20, remove: 6, write: 20 },
  },
  'second-writer': {
    description:
      "Rows that change behind the context's back, locks, commits with no flush, and forked blocks",
    rules: ['second-writer', 'lock', 'version'],
    traits: { ...FEW_LINKS, reference: 10 },
    commands: {
      ...FIELD_COMMANDS,
      edit: 6,
      create: 3,
      look: 3,
      interfere: 50,
      lock: 10,
      fork: 25,
      refresh: 1,
    },
  },
  'partial-state': {
    description: 'Partial, read-only and refreshing loads, and patches from plain data',
    rules: ['partial-state', 'unmapped-key', 'untouched-rows', 'in-memory'],
    traits: { ...FEW_LINKS, unique: 40, 'odd-text': 25 },
    commands: { ...FIELD_COMMANDS, edit: 6, create: 3, look: 3, skim: 35, patch: 30, fork: 20 },
  },
  columns: {
    description:
      'Keys as plain values, shared columns, links to a unique field, natural ids, custom names, reused keys and soft deletes',
    rules: ['stored-graph', 'soft-delete', 'closed-field'],
    traits: {
      'many-to-one': 100,
      'one-to-one': 30,
      'many-to-many': 30,
      'generated-key': 30,
      'orphan-removal': 15,
      'required-cycle': 0,
      'one-sided': 5,
      unique: 15,
      reckless: 5,
      bulk: 25,
    },
    commands: { edit: 10, rekey: 25, reuse: 12, trash: 25, exchange: 1, undo: 2, share: 0 },
  },
  settings: {
    description:
      'Batching, ordered writes, enhancement, dynamic updates, property access, caches and load strategies, over everyday programs',
    rules: ['stored-graph', 'untouched-values', 'load'],
    traits: { bulk: 40, 'one-sided': 3, reckless: 5 },
    commands: { edit: 14, share: 0 },
  },
  mixed: {
    description: 'Everything together, with traits switched on and off at random',
    rules: [
      'stored-graph',
      'untouched-rows',
      'atomic-flush',
      'second-flush',
      'load',
      'in-memory',
      'load-independence',
      'no-crash',
    ],
  },
};

/** Those of long, random cases. */
export const LONG_SUITES = (Object.keys(DEFINITIONS) as SuiteName[]).map((name): Suite => {
  const { traits, commands, ...about } = DEFINITIONS[name];
  return {
    name,
    ...about,
    traits: { ...plain.traits, ...weightsFor(name), ...traits },
    commands: { ...plain.commands, ...commands },
  };
});

export const SUITES = [COMBINATIONS, ...LONG_SUITES];

export function suiteNamed(name: string): Suite {
  const suite = SUITES.find((candidate) => candidate.name === name);
  if (suite) return suite;
  throw new InputError(unknownName('suite', name, [...SUITES.map((candidate) => candidate.name), CATALOGUE]));
}
