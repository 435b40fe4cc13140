/** Fixed bugs of real ORMs, and how to recognise each in a shrunk finding. The generators never see this file. */

import { type Feature, featuresOf, TELLING_FEATURES } from '../features/registry.js';
import { findingId } from '../oracle/sameness/signature.js';
import { isFinding } from '../oracle/verdict.js';
import type { Finding } from '../reports/results/format.js';
import { Lane } from '../runner/targets/lane.js';
import { minimise } from '../runner/triage/minimise.js';
import type { RelationSpec, Step } from '../scenario/format.js';
import type { WrittenBug } from './bug-files.js';
import { note, withTarget } from './common.js';

export interface KnownBug {
  /** Its name in the ORM's tracker. */
  upstream: string;
  /** As `--orm` and `--db` take them. */
  faulty: string;
  fixed: string;
  db: string;
  shows(finding: Finding): boolean;
}

type Sign = (finding: Finding) => boolean;

const symptom =
  (...names: string[]): Sign =>
  (finding) =>
    names.includes(finding.symptom);
const uses =
  (...features: Feature[]): Sign =>
  ({ scenario }) =>
    featuresOf(scenario, features).length > 0;
const step =
  (...ops: Step['op'][]): Sign =>
  ({ scenario }) =>
    scenario.steps.some(({ op }) => ops.includes(op));
const relation =
  (fits: (spec: RelationSpec) => boolean): Sign =>
  ({ scenario }) =>
    !!scenario.mapping.relations?.some(fits);
const kind = (wanted: RelationSpec['kind']): Sign => relation((spec) => spec.kind === wanted);
const situation =
  (pattern: RegExp): Sign =>
  ({ situations }) =>
    situations.some((name) => pattern.test(name));
const subtypes = uses('single-table-inheritance', 'joined-inheritance');

const setsInverse: Sign = ({ scenario: { mapping, steps } }) =>
  steps.some(
    (edit) =>
      edit.op === 'set' &&
      edit.value !== null &&
      mapping.relations?.some(({ inverse }) => inverse.property === edit.property),
  );

const readsAfterEdit: Sign = ({ scenario: { steps } }) =>
  steps.some(
    ({ op }, index) =>
      (op === 'load' || op === 'query') && steps.slice(0, index).some((edit) => edit.op === 'set'),
  );

function bug(
  orm: 'mikro-orm' | 'typeorm',
  upstream: number,
  failsOn: string,
  fixedIn: string,
  ...signs: Sign[]
): KnownBug {
  return {
    upstream: `${orm === 'typeorm' ? orm : ''}#${upstream}`,
    faulty: `${orm}@${failsOn}`,
    fixed: `${orm}@${fixedIn}`,
    db: orm === 'typeorm' ? 'sqlite' : 'postgres',
    shows: (finding) => signs.every((sign) => sign(finding)),
  };
}

export const KNOWN_BUGS: KnownBug[] = [
  bug(
    'mikro-orm',
    8065,
    '7.1.7',
    '7.1.9',
    symptom('crash'),
    uses('derived-key'),
    situation(/^edited$|linked$/),
  ),
  bug(
    'mikro-orm',
    7475,
    '7.0.6',
    '7.0.10',
    symptom('invalid-sql'),
    uses('composite-key', 'derived-key'),
    step('new'),
  ),
  bug(
    'mikro-orm',
    7421,
    '7.0.6',
    '7.0.10',
    symptom('edit-lost', 'link-not-stored', 'link-kept'),
    step('reference'),
    readsAfterEdit,
  ),
  bug('mikro-orm', 7454, '7.0.6', '7.0.10', symptom('writes-again'), uses('joined-inheritance'), step('new')),
  bug('mikro-orm', 6625, '6.6.1', '6.6.2', symptom('unique-violation'), kind('many-to-many'), step('add')),
  bug('mikro-orm', 6655, '6.4.15', '6.4.16', symptom('unique-violation'), kind('one-to-one'), setsInverse),
  bug(
    'mikro-orm',
    6266,
    '6.4.0',
    '6.4.1',
    symptom('rejected', 'not-null-violation'),
    uses('deferred-key'),
    uses('required-cycle'),
    step('new'),
  ),
  bug(
    'mikro-orm',
    5884,
    '6.3.1',
    '6.3.2',
    symptom('row-lost'),
    relation(({ inverse }) => !!inverse.orphanRemoval),
    situation(/^(restored|returned)$/),
  ),
  bug(
    'mikro-orm',
    5656,
    '6.2.9',
    '6.3.0',
    symptom('unique-violation'),
    situation(/^unique-(link-)?freed-by-update$/),
  ),
  bug(
    'mikro-orm',
    5303,
    '6.1.7',
    '6.1.8',
    symptom('row-kept'),
    uses('single-table-inheritance'),
    step('remove'),
  ),
  bug('mikro-orm', 5274, '6.1.7', '6.1.8', symptom('link-kept'), step('reference'), step('set')),
  bug('typeorm', 12711, '1.1.0', '1.1.1', symptom('link-lost'), kind('many-to-many')),
  bug('typeorm', 12286, '0.3.31', '1.0.0', symptom('foreign-key-violation'), situation(/^cascaded-remove$/)),
  bug(
    'typeorm',
    9321,
    '0.3.7',
    '0.3.8',
    symptom('not-null-violation', 'foreign-key-violation'),
    subtypes,
    step('new'),
  ),
];

/**
 * A finding shows a written bug if it has the symptom, the features and the kinds of relation of that bug's own scenario, once that is
 * shrunk. Nothing where the scenario does not tell the releases apart.
 */
export async function recognisable({
  upstream,
  releases,
  db,
  scenario,
  reason,
}: WrittenBug): Promise<KnownBug | undefined> {
  if (!releases || !scenario || reason) return undefined;
  const shrunk = await withTarget(releases.faulty, db, async (target) => {
    const lane = await Lane.open(target);
    const explanation = await lane.check(scenario);
    const failed =
      isFinding(explanation) &&
      (await minimise(lane, { scenario, explanation }, new AbortController().signal));
    await lane.close();
    return failed;
  });
  if (!shrunk || 'error' in shrunk) return undefined;
  const features = featuresOf(shrunk.scenario, TELLING_FEATURES);
  const signs = [
    symptom(shrunk.explanation.symptom),
    ...features.map((feature) => uses(feature)),
    ...(shrunk.scenario.mapping.relations ?? []).map((spec) =>
      spec.kind.endsWith('one') ? relation((other) => other.kind.endsWith('one')) : kind(spec.kind),
    ),
  ];
  note(`${upstream} is ${findingId(shrunk.explanation)} with ${features.join(', ')}`);
  return { upstream, ...releases, db, shows: (finding) => signs.every((sign) => sign(finding)) };
}
