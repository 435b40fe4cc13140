/** A known change as the results hold it. */
import { kindOf } from '../../oracle/compare/change.js';
import { failureIn } from '../../oracle/compare/divergence.js';
import type { Sighting } from '../../oracle/observation.js';
import { type Judgement, losesData } from '../../oracle/verdict.js';
import type { Change, Outcome } from '../../reports/compare/format.js';
import { titleOf } from '../../reports/compare/title.js';
import { fileFor } from '../../reports/results/finding-files.js';
import { detailOf } from '../play/detail.js';
import type { Playthrough } from '../play/play-through.js';
import type { Known } from './changes.js';

function outcomeOf(judgement: Judgement, play: Playthrough, step: number, seen?: Sighting): Outcome {
  const end = play.readings.findIndex((reading) => reading.step >= step);
  const readings = end < 0 ? play.readings : play.readings.slice(0, end + 1);
  const failure = failureIn({ ...play, readings });
  const { rows = play.given, versions = {}, writes = [] } = readings.at(-1) ?? {};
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
    sql: readings.flatMap(({ sql }) => sql),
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
