/** Why a finding may be in only one of two results although the ORM does the same in both. */
import { errorsOf } from '../baseline/unchecked.js';
import type { Results, TargetResult } from '../results/format.js';

export interface Side {
  run: Results;
  target: TargetResult;
}

export interface Caveat {
  text: string;
  /** Whether other cases were judged. If not, the same failures may only have been shrunk otherwise. */
  otherCases: boolean;
}

export function doubtsOf(old: Side, now: Side): Caveat[] {
  const differ = (read: (side: Side) => unknown): boolean =>
    JSON.stringify(read(old)) !== JSON.stringify(read(now));
  const doubts: (Caveat & { applies: boolean })[] = [
    {
      text: 'they played different cases',
      otherCases: true,
      applies: differ(({ run, target }) => [run.seed, run.suites, target.cases, target.shards]),
    },
    {
      text: 'they replayed different files',
      otherCases: true,
      applies: differ(({ target }) => target.replays?.map(({ file }) => file).sort()),
    },
    {
      text: 'cases ended in an error',
      otherCases: true,
      applies: errorsOf(old.target) + errorsOf(now.target) > 0,
    },
    { text: 'a run was interrupted', otherCases: false, applies: old.run.partial || now.run.partial },
    { text: 'only one had a baseline', otherCases: false, applies: differ(({ target }) => !!target.lapsed) },
    {
      text: 'only one had a time budget',
      otherCases: false,
      applies: differ(({ run }) => 'milliseconds' in (run.budget ?? {})),
    },
  ];
  return doubts.filter(({ applies }) => applies);
}
