/** `bisect`: finds the published release in which a scenario began or ceased to fail, or else changed its outcome. */

import semver from 'semver';
import type { OrmChoice } from '../adapters/orms/choice.js';
import { TargetError } from '../adapters/target-error.js';
import { InputError } from '../input/input-error.js';
import { divergenceOf, REWRITES, type Transcript } from '../oracle/compare/divergence.js';
import type { Verdict } from '../oracle/verdict.js';
import { examine } from './play/examine.js';
import { onOneTarget, replayOutcome, type ScenarioFile } from './replay.js';
import type { Session } from './targets/session.js';

export interface Probe {
  version: string;
  /** `skipped`: it could not be installed or started, or could not play the scenario. */
  verdict: Exclude<Verdict, 'unsupported' | 'error'> | 'skipped';
  detail: string;
}

export interface Bisection {
  orm: string;
  /** `changed`: both fail or neither does, but they differ as `compare` would show. Null where the oldest and the newest release that could be tried agree, or where there are not two. */
  change: 'began' | 'ceased' | 'changed' | null;
  /** The first release that was seen to behave in the new way, and the last that was seen not to. */
  release: string | null;
  previous: string | null;
  /** Skipped releases between those two. The change may be in any of them. */
  untested: string[];
  /** In the order of the releases. */
  probes: Probe[];
}

export function fails({ verdict }: Probe): boolean {
  return verdict === 'violation' || verdict === 'limitation';
}

/** `versions` are in order. It assumes one change between the ends, and of several finds any one. */
export async function narrow(
  versions: string[],
  probe: (version: string) => Promise<Probe>,
  differ: (older: string, newer: string) => boolean = () => false,
): Promise<Omit<Bisection, 'orm'>> {
  const tried = new Map<string, Probe>();
  const firstRunnable = async (candidates: string[]): Promise<Probe | undefined> => {
    for (const version of candidates.filter((candidate) => !tried.has(candidate))) {
      const outcome = await probe(version);
      tried.set(version, outcome);
      if (outcome.verdict !== 'skipped') return outcome;
    }
    return undefined;
  };
  const probes = (): Probe[] => versions.flatMap((version) => tried.get(version) ?? []);
  let older = await firstRunnable(versions);
  let newer = await firstRunnable(versions.toReversed());
  const byVerdict = !!older && !!newer && fails(older) !== fails(newer);
  const agree = (a: Probe, b: Probe): boolean =>
    byVerdict ? fails(a) === fails(b) : !differ(a.version, b.version);
  if (!older || !newer || agree(older, newer))
    return { change: null, release: null, previous: null, untested: [], probes: probes() };
  for (;;) {
    const between: string[] = versions.slice(
      versions.indexOf(older.version) + 1,
      versions.indexOf(newer.version),
    );
    const distance = (version: string): number =>
      Math.abs(between.indexOf(version) - (between.length - 1) / 2);
    const middle = await firstRunnable(between.toSorted((a, b) => distance(a) - distance(b)));
    const ending = fails(newer) ? 'began' : 'ceased';
    const change = byVerdict ? ending : 'changed';
    if (!middle)
      return { change, release: newer.version, previous: older.version, untested: between, probes: probes() };
    if (agree(older, middle)) older = middle;
    else newer = middle;
  }
}

export interface Range {
  from: string;
  to: string;
}

async function releasesIn({ orm, release }: OrmChoice, { from, to }: Range): Promise<string[]> {
  if (!orm.releases) throw new InputError('only the ORMs of "list orms" have releases to bisect');
  if (release.kind !== 'default') throw new InputError(`name the ORM without a version, as ${orm.name}`);
  const [oldest, newest] = [from, to].map((bound) => {
    if (!/^v?\d+\.\d+\.\d+(\.Final)?$/.test(bound))
      throw new InputError(
        `${JSON.stringify(bound)} is no final release of ${orm.name}. Give one such as ${orm.version}`,
      );
    return semver.coerce(bound)?.version ?? '';
  }) as [string, string];
  if (!semver.lt(oldest, newest))
    throw new InputError(`the range runs from an older release to a newer one, not from ${from} to ${to}`);
  const all = await orm.releases();
  const within = all.filter((version) =>
    semver.satisfies(semver.coerce(version) ?? '', `${oldest} - ${newest}`),
  );
  if (within.length >= 2) return within;
  throw new InputError(
    `${orm.name} has fewer than two published releases from ${from} to ${to}. The newest is ${all.at(-1)}`,
  );
}

/** The session has one ORM and one database. Throws its signal's reason when that fires. */
export async function bisect(entry: ScenarioFile, session: Session, range: Range): Promise<Bisection> {
  const [choice] = session.orms as [OrmChoice];
  const { name } = choice.orm;
  const { scenario } = entry;
  /** Of the releases that repeat their own outcome. */
  const plays = new Map<string, Transcript>();
  let { databases } = session;
  const probe = async (version: string): Promise<Probe> => {
    const label = choice.label.replace(name, `${name}@${version}`);
    const orms = [{ ...choice, label, release: { kind: 'published', wanted: version } as const }];
    const one = { ...session, orms, databases, notify: () => {} };
    const { target, verdict, detail } = await onOneTarget(one, entry, async ({ pool }) => {
      const [lane] = pool.lanes;
      const trial = await examine(lane, scenario);
      const [first, second] = [await lane.playThrough(scenario), await lane.afresh().playThrough(scenario)];
      if ('trace' in first && 'trace' in second && !divergenceOf(scenario, first, second))
        plays.set(version, first);
      return replayOutcome([{ ...entry, ...trial }]);
    });
    if (target?.failure && !target.database.version) throw new TargetError(target.failure);
    // Another database could give another verdict, so the first release that runs chooses it for all.
    if (target && !target.failure) databases = databases.filter(({ label }) => label === target.arguments.db);
    const outcome: Probe = {
      version,
      verdict: verdict === 'error' || verdict === 'unsupported' ? 'skipped' : verdict,
      detail,
    };
    session.notify(`${name} ${version}: ${outcome.verdict} ${detail.split('\n')[0]}`.trim());
    return outcome;
  };
  const differ = (older: string, newer: string): boolean => {
    const [first, second] = [plays.get(older), plays.get(newer)];
    const way = first && second && divergenceOf(scenario, first, second)?.way;
    return way !== undefined && !REWRITES.includes(way);
  };
  return { orm: name, ...(await narrow(await releasesIn(choice, range), probe, differ)) };
}
