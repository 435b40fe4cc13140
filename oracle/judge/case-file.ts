/** The case that is being judged, and how a failed check on it becomes the explanation of a finding. */

import type { Model } from '../../scenario/ends.js';
import type { Scenario } from '../../scenario/format.js';
import type { Graph } from '../../scenario/graph.js';
import type { RelationLayout } from '../../scenario/layout.js';
import { modelOf } from '../../scenario/layout-of.js';
import { entityOfObject } from '../../scenario/step-names.js';
import { type Rows, rowsOf } from '../../scenario/storage/rows.js';
import { type Table, tablesOf } from '../../scenario/storage/tables.js';
import type { Reason } from '../model/facts.js';
import type { Snapshot } from '../observation.js';
import { orderNeeds } from '../order/situations.js';
import type { Checkpoint, PermittedOutcome } from '../predict.js';
import { predict } from '../predict.js';
import type { Source } from '../profile/profile.js';
import { type Profile, schemaOptionsOf } from '../profile/profile.js';
import { citationOf, RULES, type RuleId } from '../rules.js';
import { UNIQUE_HANDOVERS } from '../sameness/situations.js';
import type { Explanation, Write } from '../verdict.js';
import { type Difference, differences } from './differences.js';
import { disputeOver } from './disputes.js';

export interface Charge {
  verdict?: Explanation['verdict'];
  /** The first names the finding. */
  reasons: Reason[];
  rule?: RuleId;
  symptom: string;
  expected?: Graph;
  seen?: Explanation['seen'];
  order?: Write[];
  mayRefuse?: boolean;
  documented?: Source;
}

export function permitted<Kind extends PermittedOutcome['kind']>(
  checkpoint: Checkpoint,
  kind: Kind,
): Extract<PermittedOutcome, { kind: Kind }> | undefined {
  return checkpoint.permitted.find(
    (outcome): outcome is Extract<PermittedOutcome, { kind: Kind }> => outcome.kind === kind,
  );
}

export class CaseFile {
  readonly model: Model;
  readonly tables: Table[];
  private readonly projected = new Map<Graph, Rows>();

  constructor(
    readonly scenario: Scenario,
    readonly profile: Profile,
  ) {
    this.model = modelOf(scenario.mapping);
    this.tables = tablesOf(this.model, schemaOptionsOf(profile));
  }

  rows(graph: Graph): Rows {
    const rows = this.projected.get(graph) ?? rowsOf(this.model, this.tables, graph);
    this.projected.set(graph, rows);
    return rows;
  }

  compare(checkpoint: Checkpoint, expected: Graph, actual: Rows): Difference[] {
    return differences(this.tables, this.rows(checkpoint.before), this.rows(expected), actual);
  }

  /** Why the order of this transaction's writes matters. */
  orderReasons({ phases, unseen }: Checkpoint): Reason[] {
    return phases
      .flatMap(({ before, after }) => orderNeeds(this.tables, this.rows(before), this.rows(after), unseen))
      .map((need) => ({ ...need, rule: 'flush-order', step: null }));
  }

  /** What a flush straight after this step would have to do. */
  flushAfter(step: number): Checkpoint | undefined {
    const steps = [...this.scenario.steps.slice(0, step + 1), { op: 'flush' } as const];
    const early = predict({ ...this.scenario, steps }, this.profile);
    return early.supported ? early.checkpoints.findLast(({ kind }) => kind === 'flush') : undefined;
  }

  relationAt(object: string, property: string): RelationLayout | undefined {
    const entity = entityOfObject(this.scenario, object);
    return entity?.properties.get(property)?.relation;
  }

  explain(checkpoint: Checkpoint, snapshot: Snapshot, charge: Charge): Explanation {
    const [first] = charge.reasons;
    const rule = charge.rule ?? first?.rule ?? 'stored-graph';
    const situations = [...charge.reasons.map((reason) => reason.situation), ...checkpoint.circumstances];
    // A circumstance with the name of the rule, such as `merge`, would add nothing to the id.
    // Whether a unique value is freed in time turns on the order of keys and loads, which any circumstance can sway.
    const speaksForItself =
      charge.symptom === 'unique-violation' && first && UNIQUE_HANDOVERS.includes(first.situation);
    const circumstance = speaksForItself ? undefined : checkpoint.circumstances.find((name) => name !== rule);
    const disputed =
      charge.verdict === 'limitation'
        ? undefined
        : disputeOver(
            { ...charge, scenario: this.scenario, facts: checkpoint.facts, actual: snapshot.rows },
            this.profile,
          );
    return {
      verdict: charge.verdict ?? 'violation',
      rule,
      situation: circumstance ?? first?.situation ?? 'no-change',
      symptom: charge.symptom,
      situations: [...new Set(situations)].sort(),
      statement: RULES[rule].statement,
      source: first?.invariant ? { basis: 'invariant' } : citationOf(rule, this.profile),
      step: snapshot.step,
      reasons: charge.reasons.map(({ rule, situation, step, text }) => ({ rule, situation, step, text })),
      expected: charge.expected ? this.rows(charge.expected) : null,
      actual: snapshot.rows,
      ...(charge.seen && { seen: charge.seen }),
      ...(snapshot.failure && { failure: snapshot.failure }),
      ...(charge.order && { order: charge.order }),
      ...(charge.mayRefuse && { mayRefuse: true }),
      ...(charge.documented && { documented: charge.documented }),
      ...(disputed && { disputed }),
      sql: snapshot.sql,
    };
  }
}
