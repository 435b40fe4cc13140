/** `compare`: plays the same cases on two releases, builds or settings of one ORM. */

import { kindOf } from '../../oracle/compare/change.js';
import type { AcceptedChange } from '../../reports/compare/accepted.js';
import {
  byGravity,
  type Change,
  COMPARISON_FORMAT,
  type Comparison,
  type Comparisons,
} from '../../reports/compare/format.js';
import { folderFor } from '../../reports/results/finding-files.js';
import { counted } from '../../reports/text/wording.js';
import type { Suite } from '../../suites/suite.js';
import type { ScenarioFile } from '../replay.js';
import { type Budget, type Progress, sharesOf } from '../run.js';
import { withGuardedCallbacks } from '../run-callbacks.js';
import { type Shard, shareOf, WHOLE } from '../search/shard.js';
import { withoutSecrets } from '../targets/secrets.js';
import type { Identity } from '../targets/session.js';
import { VERSION } from '../version.js';
import { type CaseDifference, Changes } from './changes.js';
import { confirm } from './confirm.js';
import { describe } from './describe.js';
import type { Both } from './pair.js';
import { forEachDatabase, onPairs, type PairJob, type PairSession, type Sides } from './pairs.js';
import { Search } from './search.js';

export interface CompareOptions extends PairSession {
  suites: Suite[];
  /** Played before the generated cases, and outside the budget. */
  files: ScenarioFile[];
  seed: number;
  budget: Budget;
  shard?: Shard;
  /** Replayed first, outside the budget and the counts. */
  accepted?: AcceptedChange[];
  confirm?: boolean;
  onProgress(progress: Progress): void;
  onChange?(change: Change): void;
}

/** If a callback throws, it winds up and then rejects with that error. */
export function compare(given: CompareOptions): Promise<Comparisons> {
  return withGuardedCallbacks(given, ['notify', 'onProgress', 'onChange'], async (options) => {
    const { suites, seed, budget, shard, signal } = options;
    const date = new Date().toISOString().slice(0, 10);
    const comparisons = withoutSecrets(
      await forEachDatabase(options, new Comparer(options)),
      options.databases,
    );
    return {
      format: COMPARISON_FORMAT,
      flushcheck: VERSION,
      seed: suites.length > 0 ? seed : null,
      date,
      suites: suites.map(({ name }) => name),
      ...(suites.length > 0 && { budget }),
      ...(shard && { shards: { count: shard.count, present: [shard.index] } }),
      partial: signal.aborted,
      comparisons: shard ? comparisons.map((one) => ({ ...one, shards: [shard.index] })) : comparisons,
    };
  });
}

function headOf([old, now]: Both<Identity>): Pick<Comparison, 'old' | 'new' | 'database' | 'arguments'> {
  const flags = { old: old.arguments.orm, new: now.arguments.orm, db: now.arguments.db };
  return { old: old.orm, new: now.orm, database: now.database, arguments: flags };
}

class Comparer implements PairJob<Comparison> {
  private readonly folders = new Set<string>();
  private spent = 0;

  constructor(private readonly options: CompareOptions) {}

  fail(identities: Both<Identity>, cause: string): Comparison {
    const { failure } = withoutSecrets({ failure: cause }, this.options.databases);
    this.options.notify(`${identities[1].arguments.db} cannot run: ${failure}`);
    const outcomes = { same: 0, different: 0, unstable: 0, unsupported: 0, error: 0 };
    const nothing = {
      cases: 0,
      outcomes,
      unsupported: [],
      errors: [],
      writes: { old: 0, new: 0 },
      changes: [],
    };
    return { ...headOf(identities), failure, ...nothing };
  }

  async perform(sides: Sides, remaining: number): Promise<Comparison> {
    const { suites, files, seed, budget, shard = WHOLE, signal, onProgress, onChange } = this.options;
    const { pairs, running } = sides;
    const target = running[1].identity;
    const folder = folderFor(target, this.folders, 'changes');
    const changes = new Changes(pairs, signal, (known) => onChange?.(describe(known, folder)));
    const lapsed = await this.replayAccepted(sides, changes);
    const { cases, time, done } = sharesOf(budget, this.spent, remaining, shard);
    const start = Date.now();
    const search = new Search(pairs, changes, signal, (played) => {
      const share = suites.length > 0 ? done(played, Date.now() - start) : played / files.length;
      onProgress({ target, done: share, cases: played, findings: changes.known.size });
    });
    await search.playFiles(shareOf(files, shard));
    await search.playGenerated({ recipes: suites, seed, cases, shard, deadline: Date.now() + time });
    this.spent += Date.now() - start;
    onProgress({ target, done: 1, cases: search.cases, findings: changes.known.size });
    const described = await this.describeAll(changes, sides, folder);
    const { failure } = search;
    return {
      ...headOf([running[0].identity, target]),
      ...(failure && { failure }),
      ...search.summary(),
      changes: described.sort(byGravity),
      ...(lapsed && { lapsed }),
    };
  }

  /** Returns the ids of the entries whose scenarios no longer differ as they did. */
  private async replayAccepted({ pairs, running }: Sides, changes: Changes): Promise<string[] | undefined> {
    const { accepted } = this.options;
    if (!accepted) return undefined;
    const { orm, database } = running[1].identity;
    const entries = accepted.filter((entry) => entry.orm === orm.name && entry.database === database.name);
    const replays = await onPairs(pairs, entries, async (pair, entry) => {
      const played = await pair.afresh().play(entry.scenario);
      return {
        entry,
        played,
        found: 'verdict' in played ? undefined : await pair.contrastAt(entry.scenario, played),
      };
    });
    const lapsed: string[] = [];
    const others: CaseDifference[] = [];
    for (const { entry, played, found } of this.options.signal.aborted ? [] : replays) {
      // An entry that could not be played has not been shown to be out of date.
      if ('verdict' in played) continue;
      if (found?.divergence.way === entry.difference && kindOf(found) === entry.kind) {
        changes.accept(found);
        continue;
      }
      lapsed.push(entry.id);
      if (found) others.push({ found });
    }
    await changes.add(others);
    return lapsed;
  }

  private async describeAll(
    { known }: Changes,
    { pairs, running }: Sides,
    folder: string,
  ): Promise<Change[]> {
    const { signal, notify } = this.options;
    const due = [...known.values()].filter(({ isAccepted }) => this.options.confirm && !isAccepted);
    if (due.length > 0 && !signal.aborted)
      notify(`Running the exported tests of ${counted(due.length, 'change')}`);
    return onPairs(pairs, [...known.values()], async (pair, one) => {
      const tested = due.includes(one) && !signal.aborted ? await confirm(pair, one.found, running) : {};
      return { ...describe(one, folder), ...(!signal.aborted && tested) };
    });
  }
}
