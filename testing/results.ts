/** Small results files for the tests of reports. */
import { findingId } from '../oracle/sameness/signature.js';
import type { Cell, Finding, NamedBehaviour, Results, TargetResult } from '../reports/results/format.js';
import { Tally } from '../runner/search/tally.js';
import type { Scenario } from '../scenario/format.js';
import { sketch } from './notation.js';

const TRAYS = [{ label: 'a' }, { label: 'b' }];
const MOVED = { tray: TRAYS, cup: [{ label: 'c', colour: null, tray_id: 'b' }] };
const LOST = { tray: TRAYS, cup: [] };

export function moveScenario(name?: string, colour?: string): Scenario {
  const scenario = sketch({
    entities: { Cup: { fields: { colour: {} } } },
    relations: ['Cup.tray many-to-one Tray.cups+orphans'],
    given: 'a: Tray; b: Tray; c: Cup {tray: a}',
    steps: 'load a cups; load b cups; drop a.cups c; add b.cups c; set c.tray b; flush',
  });
  const c = { entity: 'Cup', values: { tray: 'a', ...(colour && { colour }) } };
  return { ...scenario, ...(name && { name }), given: { ...scenario.given, c } };
}

export function lostCup(changes: Partial<Finding> = {}): Finding {
  const finding: Omit<Finding, 'id'> = {
    verdict: 'violation',
    rule: 'orphan-removal',
    situation: 'moved',
    symptom: 'row-lost',
    situations: ['moved'],
    statement: 'Orphan removal deletes no member that is still in the relation.',
    source: { basis: 'docs', title: 'The manual', url: 'https://example.org/manual' },
    step: 5,
    reasons: [{ rule: 'orphan-removal', situation: 'moved', step: 4, text: 'c.tray now links b' }],
    expected: MOVED,
    actual: LOST,
    sql: ['SELECT 1', 'DELETE FROM cup WHERE id = 1'],
    cases: 1,
    file: 'findings/moved.json',
    scenario: moveScenario(),
    ...changes,
  };
  return { id: findingId(finding), ...finding };
}

export function behaviour(id: string, topic: string, title: string): NamedBehaviour {
  const cases = [{ name: 'plain', scenario: moveScenario(`${id}/plain`) }];
  return { id, topic, title, rule: 'orphan-removal', statement: 'A member that stays is kept.', cases };
}

export const CATALOGUE = [
  behaviour('child-moves', 'Orphan removal', 'Does a child survive a move?'),
  behaviour('child-is-shared', 'Shared references', 'Can two parents share a child?'),
];

export function keptCell(id: string): Cell {
  return {
    id,
    case: 'plain',
    verdict: 'conforms',
    answer: 'links c to b',
    detail: '',
    actual: MOVED,
    sql: [],
  };
}

/** Its counts follow from its cells and findings. */
export function target(orm: string, database: string, changes: Partial<TargetResult> = {}): TargetResult {
  const [name = '', version = ''] = orm.split('@');
  const { behaviours = [], findings = [] } = changes;
  const summary = new Tally().summary();
  for (const { verdict } of behaviours) summary.verdicts[verdict]++;
  for (const finding of findings) summary.verdicts[finding.verdict] += finding.behaviour ? 0 : finding.cases;
  return {
    orm: { name, version, settings: {} },
    database: { name: database, version: '1.0' },
    arguments: { orm: name, db: database },
    ...summary,
    cases: Object.values(summary.verdicts).reduce((sum, count) => sum + count),
    findings,
    ...changes,
  };
}

export function keeper(orm: string, database: string): TargetResult {
  return target(orm, database, { behaviours: CATALOGUE.map(({ id }) => keptCell(id)) });
}

/** It loses the cup in `child-moves`, and in a generated case. */
export function loser(orm: string, database: string, changes: Partial<Finding> = {}): TargetResult {
  const named = lostCup({
    behaviour: 'child-moves',
    scenario: moveScenario('child-moves/plain'),
    ...changes,
  });
  const cell: Cell = {
    ...keptCell('child-moves'),
    verdict: 'violation',
    answer: 'deletes c',
    detail: named.id,
    losesData: true,
    actual: LOST,
    sql: named.sql,
  };
  return target(orm, database, {
    behaviours: [cell, keptCell('child-is-shared')],
    findings: [lostCup({ cases: 3, ...changes }), named],
  });
}

export function resultsOf(targets: TargetResult[], changes: Partial<Results> = {}): Results {
  return {
    format: 1,
    flushcheck: '0.1.0',
    seed: 7,
    date: '2026-01-02',
    suites: ['mixed'],
    budget: { cases: 40 },
    partial: false,
    ...(targets.some(({ behaviours }) => behaviours) && { catalogue: CATALOGUE }),
    targets,
    ...changes,
  };
}
