/** Confirms a change: on one database, each side's exported test ends as that side did under the harness. */

import { kindOf } from '../../oracle/compare/change.js';
import type { Divergence } from '../../oracle/compare/divergence.js';
import { isFinding, type Judgement } from '../../oracle/verdict.js';
import type { Change } from '../../reports/compare/format.js';
import { databasesFor, type Reproduction, reproduce, witness } from '../repro/reproduce.js';
import type { Lane } from '../targets/lane.js';
import type { Running } from '../targets/session.js';
import type { Both, ObservedContrast, Pair } from './pair.js';

/** Exported tests assert that a step fails, and not which one or with what error. */
function isTestable({ way, endings }: Divergence): boolean {
  return endings?.includes('success') ?? !['fails-earlier', 'fails-later', 'other-error'].includes(way);
}

export async function confirm(
  pair: Pair,
  found: ObservedContrast,
  running: Both<Running>,
): Promise<Pick<Change, 'confirmation' | 'reproduction'>> {
  const { reproducer } = running[0].choice.orm;
  const hasFinding = [found.old, found.new].some(isFinding);
  if (!reproducer || (!hasFinding && !isTestable(found.divergence))) return {};
  // The side with the fault goes first, and its test is the one that is kept.
  const sides: [Lane, Running, Judgement][] = [
    [pair.lanes[1], running[1], found.new],
    [pair.lanes[0], running[0], found.old],
  ];
  if (kindOf(found) === 'fix') sides.reverse();
  let last: Pick<Change, 'confirmation' | 'reproduction'> = {};
  for (const database of databasesFor(found.scenario, reproducer, running[0])) {
    const tests: Reproduction[] = [];
    for (const [lane, side, judgement] of sides) {
      const { trace } = await witness(lane.afresh(), found.scenario);
      if (!trace || side.signal.aborted) return {};
      const test = await reproduce({ scenario: found.scenario, judgement, trace }, reproducer, side, [
        database,
      ]);
      tests.push(test);
      const detail = test.confirmation?.detail && `on ${side.choice.label}, ${test.confirmation.detail}`;
      const status = test.confirmation?.status ?? 'unconfirmed';
      last = {
        confirmation: { status, database, ...(detail && { detail }) },
        reproduction: tests[0]?.project,
      };
      if (status !== 'confirmed') break;
    }
    if (last.confirmation?.status === 'confirmed') break;
  }
  return last;
}
