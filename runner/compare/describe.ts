/** A known change as the results hold it. */
import { kindOf } from '../../oracle/compare/change.js';
import { failureIn } from '../../oracle/compare/divergence.js';
import type { Observation } from '../../oracle/observation.js';
import { type Judgement, losesData } from '../../oracle/verdict.js';
import type { Change, SideResult } from '../../reports/compare/format.js';
import { titleOf } from '../../reports/compare/title.js';
import { fileFor } from '../../reports/results/finding-files.js';
import { detailOf } from '../play/detail.js';
import type { Playthrough } from '../play/play-through.js';
import type { Known } from './changes.js';

function outcomeOf(judgement: Judgement, play: Playthrough, step: number, seen?: Observation): SideResult {
  const end = play.snapshots.findIndex((snapshot) => snapshot.step >= step);
  const snapshots = end < 0 ? play.snapshots : play.snapshots.slice(0, end + 1);
  const failure = failureIn({ ...play, snapshots });
  const { rows = play.given, versions = {}, writes = [] } = snapshots.at(-1) ?? {};
  const statement = 'statement' in judgement ? judgement.statement : undefined;
  return {
    verdict: judgement.verdict,
    detail: detailOf(judgement),
    ...(judgement.verdict === 'unspecified' ? { basis: judgement.text } : statement && { basis: statement }),
    ...(losesData(judgement) && { losesData: true }),
    ...(failure && { failure }),
    ...(seen && {
      holds: { object: seen.object, property: seen.property, members: seen.members, twins: seen.twins },
    }),
    rows,
    versions,
    writes: writes.length,
    sql: snapshots.flatMap(({ sql }) => sql),
  };
}

/** `folder` is that of the changes' files, relative to the results. */
export function describe({ id, found, cases, files, isAccepted }: Known, folder: string): Change {
  const { divergence, plays } = found;
  const { step, way, seen } = divergence;
  const { format, name: _, description: __, ...body } = found.scenario;
  const scenario = { format, name: id, ...body };
  return {
    id,
    kind: kindOf(found),
    title: titleOf(found),
    difference: way,
    step,
    cases,
    ...(files.length > 0 && { files }),
    ...(isAccepted && { accepted: true }),
    file: fileFor({ id, scenario }, folder),
    scenario,
    old: outcomeOf(found.old, plays[0], step, seen?.[0]),
    new: outcomeOf(found.new, plays[1], step, seen?.[1]),
  };
}
