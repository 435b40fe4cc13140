/** The targets of several results files, with those that are the same put together. */

import { groupBy } from '../../base/collections.js';
import { joined } from '../../base/text.js';
import type { Results, TargetResult } from '../results/format.js';
import { buildOf } from '../results/local-build.js';
import { givenSettings } from '../text/finding.js';
import { properName } from '../text/names.js';
import { Slugs } from './slugs.js';

export interface Part {
  run: Results;
  result: TargetResult;
}

export interface DigestTarget extends Pick<TargetResult, 'orm' | 'database' | 'arguments'> {
  /** What tells it from the same release as published and by default: a build's path, or settings. */
  variant: string;
  /** The ORM, its version and the variant. */
  release: string;
  name: string;
  /** These two for a reader: with the makers' spelling. */
  releaseTitle: string;
  title: string;
  slug: string;
  /** What each file says of it, in the order of the files. */
  parts: Part[];
}

const natural = new Intl.Collator('en', { numeric: true });

export function targetsOf(runs: Results[]): DigestTarget[] {
  const targets = [...groupBy(runs.flatMap(keyedParts), ({ key }) => key).values()].flatMap(targetOf);
  for (const twins of groupBy(targets, (target) => target.name).values()) tellApart(twins);
  targets.sort(
    (a, b) =>
      natural.compare(a.orm.name, b.orm.name) ||
      natural.compare(a.orm.version, b.orm.version) ||
      natural.compare(a.variant, b.variant),
  );
  const slugs = new Slugs();
  for (const servers of groupBy(targets, ({ release, database }) => `${release} ${database.name}`).values()) {
    for (const target of servers) {
      const { name, version } = target.database;
      target.slug = slugs.take(target.release, joined([name, servers.length > 1 && version]));
    }
  }
  return targets;
}

/** Two targets of one run are never the same, however alike they look. */
function keyedParts(run: Results): (Part & { key: string })[] {
  const seen = new Map<string, number>();
  return run.targets.map((result) => {
    const { orm, database } = result;
    const settings = Object.entries(orm.settings).sort();
    const likeness = JSON.stringify([orm.name, orm.version, settings, variantOf(result), database]);
    seen.set(likeness, (seen.get(likeness) ?? 0) + 1);
    return { run, result, key: `${likeness}${seen.get(likeness)}` };
  });
}

function pairsOf({ orm }: Pick<TargetResult, 'orm'>): string[] {
  return Object.entries(orm.settings).map(([key, value]) => `${key}=${value}`);
}

function variantOf(result: TargetResult): string {
  return joined([buildOf(result), ...givenSettings(result)]);
}

function named(
  { orm, database }: Pick<DigestTarget, 'orm' | 'database'>,
  variant: string,
): Pick<DigestTarget, 'variant' | 'release' | 'name' | 'releaseTitle' | 'title'> {
  const release = joined([orm.name, orm.version, variant]);
  const releaseTitle = joined([properName(orm.name), orm.version, variant]);
  return {
    variant,
    release,
    name: joined([release, 'on', database.name, database.version]),
    releaseTitle,
    title: joined([releaseTitle, 'on', properName(database.name), database.version]),
  };
}

function targetOf(parts: Part[]): DigestTarget[] {
  const result = parts.at(-1)?.result;
  if (!result) return [];
  const { orm, database, arguments: flags } = result;
  return [{ orm, database, arguments: flags, ...named(result, variantOf(result)), slug: '', parts }];
}

function tellApart([first, ...others]: DigestTarget[]): void {
  const usual = new Set(first && pairsOf(first));
  for (const [index, target] of others.entries()) {
    const unusual = joined(pairsOf(target).filter((pair) => !usual.has(pair)));
    Object.assign(target, named(target, joined([target.variant, unusual || `no. ${index + 2}`])));
  }
}
