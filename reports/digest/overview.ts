/** For each ORM and topic: its defects, where it silently loses data, and the limits that it documents. */
import { groupBy } from '../../base/collections.js';
import type { Defect } from '../defects/defects.js';
import type { CellEntry } from './cells.js';
import type { Digest } from './digest.js';
import { accuses } from './marks.js';

export interface Faults {
  defects: Defect[];
  /** The defects that lose data, and one cell of each behaviour that does so with no rule against it. */
  losses: (Defect | CellEntry)[];
  documented: Defect[];
}

/** Each count's noun, in the singular and the plural. */
const COUNTED: Record<keyof Faults, [string, string]> = {
  defects: ['defect', 'defects'],
  losses: ['silent loss', 'silent losses'],
  documented: ['documented limit', 'documented limits'],
};

export interface Overview {
  topic: string;
  /** In the order of the digest's ORMs. */
  tallies: Faults[];
}

export function overviewOf({ orms, defects, rows }: Digest): Overview[] {
  const solid = defects.filter(({ standing }) => accuses(standing));
  const topics = new Set([
    ...rows.map(({ behaviour }) => behaviour.topic),
    ...solid.map(({ topic }) => topic).sort(),
  ]);
  return [...topics].map((topic) => ({
    topic,
    tallies: orms.map(({ name, columns }) => {
      const own = solid.filter((defect) => defect.orm === name && defect.topic === topic);
      const permitted = columns
        .flatMap(({ entries }) => entries)
        .filter(({ row, finding, mark }) => row.behaviour.topic === topic && mark.losesData && !finding);
      const behaviours = [...groupBy(permitted, ({ row }) => row.behaviour.id).values()];
      return {
        defects: own.filter(({ isDocumented }) => !isDocumented),
        losses: [
          ...own.filter(({ losesData }) => losesData),
          ...behaviours.flatMap((cells) => cells.slice(0, 1)),
        ],
        documented: own.filter(({ isDocumented }) => isDocumented),
      };
    }),
  }));
}

/** The counts that are not zero, in words. */
export function countsOf(tally: Faults): { kind: keyof Faults; text: string }[] {
  return (Object.keys(COUNTED) as (keyof Faults)[]).flatMap((kind) => {
    const { length } = tally[kind];
    return length > 0 ? { kind, text: `${length} ${COUNTED[kind][length === 1 ? 0 : 1]}` } : [];
  });
}

export function overviewNote({ defects }: Digest): string {
  const solid = defects.filter(({ standing }) => accuses(standing));
  const untested = solid.filter(({ example }) => !example.finding.confirmation).length;
  const proof =
    untested === 0
      ? 'A defect is a distinct fault, confirmed by a standalone test.'
      : `A defect is a distinct fault. No standalone test was run to confirm ${untested === solid.length ? 'these' : `${untested} of these`}.`;
  return `${proof} A silent loss is a commit that drops data with no error, whether or not a rule forbids it. A documented limit is a clean failure that the ORM's manual describes.`;
}
