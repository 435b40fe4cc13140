/** Fixed bugs of real ORMs, and how to recognise each in a shrunk finding. The generators never see this file. */

import { type Feature, featuresOf } from '../features/registry.js';
import type { Finding } from '../reports/results/format.js';
import type { RelationSpec, Step } from '../scenario/format.js';

export interface KnownBug {
  orm: 'mikro-orm' | 'typeorm';
  /** Its number in the ORM's tracker. */
  upstream: number;
  failsOn: string;
  fixedIn: string;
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
  orm: KnownBug['orm'],
  upstream: number,
  failsOn: string,
  fixedIn: string,
  ...signs: Sign[]
): KnownBug {
  return { orm, upstream, failsOn, fixedIn, shows: (finding) => signs.every((sign) => sign(finding)) };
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

/** The database on which each ORM's bugs were reproduced. */
export const DATABASE: Record<KnownBug['orm'], string> = { 'mikro-orm': 'postgres', typeorm: 'sqlite' };
