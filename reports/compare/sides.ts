/** What the renderers of a comparison share: names, the two outcomes side by side, and the totals. */
import { joined } from '../../base/text.js';
import { CHANGE_KINDS } from '../../oracle/compare/change.js';
import { buildOf } from '../results/local-build.js';
import { ormName } from '../text/finding.js';
import { rowPairs } from '../text/rows.js';
import { shellWord } from '../text/shell.js';
import { counted } from '../text/wording.js';
import type { Change, Comparison, SideResult } from './format.js';
import { failureWords } from './title.js';

export interface Line {
  label: string;
  old: string;
  new: string;
}

function namesOf(comparison: Comparison, isShown: (setting: string) => boolean): [old: string, now: string] {
  const name = (side: 'old' | 'new'): string => {
    const orm = comparison[side];
    const settings = Object.fromEntries(Object.entries(orm.settings).filter(([key]) => isShown(key)));
    const target = { orm: { ...orm, settings }, arguments: { orm: comparison.arguments[side], db: '' } };
    return joined([ormName(target), buildOf(target)]);
  };
  return [name('old'), name('new')];
}

/** Leaves out the settings that both sides share. */
export function sideNames(comparison: Comparison): [old: string, now: string] {
  return namesOf(comparison, (key) => comparison.old.settings[key] !== comparison.new.settings[key]);
}

export function comparisonName(comparison: Comparison): string {
  const { name, version } = comparison.database;
  return joined([namesOf(comparison, () => true).join(' to '), 'on', name, version]);
}

export function momentOf({ scenario }: Change, step: number): string {
  if (step < scenario.steps.length) return `step ${step + 1}`;
  return step === scenario.steps.length ? 'a second flush' : 'a reload';
}

export function sideBySide(change: Change): Line[] {
  const { scenario, step, difference } = change;
  const line = (label: string, text: (outcome: SideResult) => string): Line => ({
    label,
    old: text(change.old),
    new: text(change.new),
  });
  const seen = change.new.holds;
  const version = ({ versions }: SideResult, row: string): string | false => {
    const label = row.split(' ')[1] ?? '';
    return Object.hasOwn(versions, label) && `version=${versions[label]}`;
  };
  const held = ({ holds }: SideResult): string =>
    joined([
      `[${holds?.members.join(', ')}]`,
      holds?.twins?.length ? `with a second object for ${holds.twins.join(', ')}` : '',
    ]);
  const ending = ({ failure }: SideResult): string =>
    failure ? `${failureWords(failure.kind)} at ${momentOf(change, failure.step)}` : 'no error';
  return [
    line('verdict', ({ verdict, losesData }) => joined([verdict, losesData && 'loses data'], ', ')),
    ...(change.old.failure || change.new.failure ? [line('ends with', ending)] : []),
    ...(seen ? [line(seen.object ? `${seen.object}.${seen.property}` : `query ${seen.property}`, held)] : []),
    ...(difference.endsWith('writes-again')
      ? [line(momentOf(change, step), ({ writes }) => counted(writes, 'row write'))]
      : []),
    ...rowPairs(scenario.mapping, change.old.rows, change.new.rows).map(({ row, expected, actual }) => ({
      label: row,
      old: joined([expected, version(change.old, row)]),
      new: joined([actual, version(change.new, row)]),
    })),
  ];
}

/** What a report calls a change. One that its exported tests do not show accuses nobody. */
export function standingOf({ kind, accepted, confirmation }: Change): string {
  if (confirmation?.status === 'unconfirmed') return `unconfirmed ${kind}`;
  return accepted ? `accepted ${kind}` : kind;
}

export function totalsText({ changes }: Comparison): string {
  const standing = (word: string): number =>
    changes.filter((change) => standingOf(change).split(' ')[0] === word).length;
  const counts = CHANGE_KINDS.map((kind) => {
    const number = standing(kind);
    return number > 0 && (kind === 'fix' && number > 1 ? `${number} fixes` : counted(number, kind));
  });
  const others = ['unconfirmed', 'accepted'].map((word) => standing(word) > 0 && `${standing(word)} ${word}`);
  return joined([...counts, ...others], ', ') || 'no difference';
}

/** The counts, the cost and whatever kept cases from being compared, a sentence each. */
export function remarksOn({
  cases,
  outcomes,
  writes,
  failure,
  errors,
  unsupported,
  lapsed = [],
}: Comparison): string[] {
  const { same, different, unstable } = outcomes;
  const counts = [
    `${same.toLocaleString('en')} the same`,
    `${different.toLocaleString('en')} different`,
    unstable > 0 && `${unstable} on which a side did not repeat itself`,
    outcomes.unsupported > 0 && `${outcomes.unsupported} unsupported`,
    outcomes.error > 0 && `${outcomes.error} in error`,
  ];
  return [
    ...(cases > 0 ? [`${counted(cases, 'case')}: ${joined(counts, ', ')}`] : []),
    ...(writes.old === writes.new
      ? []
      : [
          `Cost: the same outcomes take ${counted(writes.new, 'row write')}, where they took ${writes.old.toLocaleString('en')}`,
        ]),
    ...(failure ? [`It could not run: ${failure}`] : []),
    ...errors.slice(0, 5).map((error) => `Error in ${counted(error.cases, 'case')}: ${error.message}`),
    ...(cases === outcomes.unsupported ? unsupported.map(({ reason }) => `Unsupported: ${reason}`) : []),
    ...lapsed.map((id) => `The accepted ${id} no longer differs as it did`),
  ];
}

/** The arguments that compare both sides on one scenario. */
export function compareArguments(file: string, { arguments: flags }: Comparison): string {
  const words = ['compare', flags.old, flags.new, '--db', flags.db, '--scenario', file.replace(/^-/, './-')];
  return words.map(shellWord).join(' ');
}
