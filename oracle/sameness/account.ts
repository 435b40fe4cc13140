/** A shrunk failure as trigger, conditions and harm. Defects are grouped by this, and titled from it. */
import { type Feature, featuresOf, TELLING_FEATURES } from '../../features/registry.js';
import type { End } from '../../scenario/ends.js';
import type { Scenario } from '../../scenario/format.js';
import type { RelationLayout } from '../../scenario/layout.js';
import { modelOf } from '../../scenario/layout-of.js';
import { propertiesOf } from '../../scenario/step-names.js';
import { tablesFor } from '../../scenario/storage/tables.js';
import { differences } from '../judge/differences.js';
import type { Explanation } from '../verdict.js';
import { type Action, actionsOf } from './actions.js';
import { ORDER_NEEDS } from './situations.js';

export const CIRCUMSTANCES = ['reference', 'unloaded-collection', 'load-after-edit', 'later-flush'] as const;

export type Option =
  'required' | 'orphan-removal' | 'on-delete-cascade' | 'on-delete-set-null' | 'generated-key';

export interface Account {
  /** For a limitation: why the order of the writes matters. */
  need?: string;
  isLimitation: boolean;
  /** The title of the page that documents it. */
  documented?: string;
  actions: Action[];
  circumstances: (typeof CIRCUMSTANCES)[number][];
  features: Feature[];
  options: Option[];
  rule: string;
  symptom: string;
  /** The relation whose links are wrong. */
  harmed?: RelationLayout;
  error?: {
    type: string;
    /** The function of the ORM that raised it. */
    frame?: string;
    /** The kind of statement that the database refused. */
    statement?: string;
    at: 'edit' | 'flush' | 'other';
  };
}

export type Shown = Explanation & { scenario: Scenario };

export function accountOf(shown: Shown): Account {
  const { scenario, verdict, reasons, situations, rule, symptom } = shown;
  const [actions, harmed] = [actionsOf(scenario), harmedRelation(shown)];
  const need = reasons.find(({ situation }) => ORDER_NEEDS.includes(situation))?.situation;
  return {
    ...(verdict === 'limitation' && need && { need }),
    isLimitation: verdict === 'limitation',
    documented: shown.documented?.title,
    // Where links go wrong, an edit of a field only decides whether or when its object is saved.
    actions: actions.filter(({ name }) => name !== 'edited' || !harmed || !actions.some(({ end }) => end)),
    circumstances: CIRCUMSTANCES.filter((name) =>
      name === 'reference' ? scenario.steps.some(({ op }) => op === name) : situations.includes(name),
    ),
    features: featuresOf(scenario, TELLING_FEATURES),
    options: optionsOf(scenario),
    rule,
    symptom,
    harmed,
    error: errorOf(shown),
  };
}

export function needsKeyOrInheritance({ features }: Account): boolean {
  return features.some((feature) => /-(key|inheritance)$/.test(feature));
}

function optionsOf({ mapping: { entities, relations = [] } }: Scenario): Option[] {
  const uses: Record<Option, boolean> = {
    required: relations.some(({ required }) => required),
    'orphan-removal': relations.some(({ owner, inverse }) => owner.orphanRemoval || inverse.orphanRemoval),
    'on-delete-cascade': relations.some(({ onDelete }) => onDelete === 'cascade'),
    'on-delete-set-null': relations.some(({ onDelete }) => onDelete === 'set-null'),
    'generated-key': Object.values(entities).some(({ key }) => key === 'generated'),
  };
  return (Object.keys(uses) as Option[]).filter((option) => uses[option]);
}

function harmedRelation({ scenario, seen, expected, actual, failure }: Shown): RelationLayout | undefined {
  if (seen) return propertiesOf(scenario, seen.object).get(seen.property)?.relation;
  if (!expected || failure) return undefined;
  const [wrong] = differences(tablesFor(scenario.mapping), expected, expected, actual);
  const entities = [...modelOf(scenario.mapping).entities.values()];
  const holds = ({ holdsKey, relation: { storage } }: End, root: string): boolean =>
    storage.kind === 'table'
      ? storage.table === wrong?.table.name
      : holdsKey && root === wrong?.table.name && storage.column === wrong.column?.name;
  return entities.flatMap(({ ends, root }) => ends.filter((end) => holds(end, root)))[0]?.relation;
}

function errorOf({ failure, sql, scenario, step }: Shown): Account['error'] {
  if (!failure) return undefined;
  const failed = scenario.steps[step] ?? { op: 'flush' };
  const isOwn = failure.kind === 'crash' || failure.kind === 'rejected';
  const verbs = sql.flatMap((line) => /^\s*(insert|update|delete)\b/i.exec(line)?.[1]?.toUpperCase() ?? []);
  // An error's factory and its constructor say nothing of where it was raised.
  const frame = failure.stack?.find((line) => !/^(new \w+|\w+(Error|Exception)\.\w+|anonymous) /.test(line));
  return {
    type: /^\w+/.exec(failure.message)?.[0] ?? '',
    frame: isOwn
      ? frame
          ?.replace(/(\.<locals>| ).*/, '')
          .split('.')
          .slice(-2)
          .join('.')
      : undefined,
    // A log may go on past the statement that fails, but no delete breaks a unique constraint.
    statement: isOwn
      ? undefined
      : verbs.findLast((verb) => verb !== 'DELETE' || failure.kind !== 'unique-violation'),
    at: 'property' in failed ? 'edit' : failed.op === 'flush' ? 'flush' : 'other',
  };
}
