/** Results files, arranged once for all the renderers. */

import { groupBy } from '../../base/collections.js';
import { type Defect, defectsOf } from '../defects/defects.js';
import type { Finding, Results } from '../results/format.js';
import { properName } from '../text/names.js';
import type { Column, Listing, Row } from './cells.js';
import { cellMark, findingMark } from './marks.js';
import { compareWith } from './previous.js';
import { Slugs } from './slugs.js';
import { type Part, targetsOf } from './targets.js';

export interface Digest {
  runs: Results[];
  columns: Column[];
  rows: Row[];
  orms: { name: string; title: string; slug: string; columns: Column[] }[];
  /** The gravest first. */
  defects: Defect[];
  defectOf: Map<Finding, Defect>;
  previous?: Results;
}

export function digestOf(runs: Results[], previous?: Results): Digest {
  const { rows, rowsOfRun } = rowsOf(runs);
  const columns = targetsOf(runs).map((target): Column => ({ ...target, entries: [], listings: [] }));
  const findingSlugs = new Slugs();
  for (const column of columns) {
    const loose = column.parts.flatMap((part) => placeCells(column, part, rowsOfRun.get(part.run)));
    column.listings = listingsOf(column, loose, findingSlugs);
  }
  for (const row of rows) for (const [column, entry] of row.entries) column.entries.push(entry);
  if (previous) compareWith(columns, digestOf([previous]).columns);
  const ormSlugs = new Slugs();
  const orms = [...groupBy(columns, ({ orm }) => orm.name)].map(([name, own]) => ({
    name,
    title: properName(name),
    slug: ormSlugs.take(name),
    columns: own,
  }));
  const defects = defectsOf(runs.flatMap(({ targets }) => targets));
  const defectOf = new Map(
    defects.flatMap((defect) => defect.members.map(({ finding }) => [finding, defect])),
  );
  return {
    runs,
    columns,
    rows: rows.filter(({ entries }) => entries.size > 0),
    orms,
    defects,
    defectOf,
    previous,
  };
}

/** A case whose scenario differs between two files is two rows, since its answers cannot be compared. */
function rowsOf(runs: Results[]): { rows: Row[]; rowsOfRun: Map<Results, Map<string, Row>> } {
  const rows = new Map<string, Row>();
  const slugs = new Slugs();
  const index = ({ catalogue = [] }: Results): Map<string, Row> => {
    const own = new Map<string, Row>();
    for (const behaviour of catalogue) {
      for (const { name, scenario } of behaviour.cases) {
        const id = `${behaviour.id}/${name}`;
        const key = JSON.stringify([id, scenario]);
        const row = rows.get(key) ?? {
          behaviour,
          name,
          id,
          slug: slugs.take(id),
          scenario,
          entries: new Map(),
        };
        rows.set(key, row);
        own.set(id, row);
      }
    }
    return own;
  };
  const rowsOfRun = new Map(runs.map((run) => [run, index(run)]));
  return { rows: [...rows.values()], rowsOfRun };
}

type Loose = Pick<Listing, 'result' | 'finding'>;

/** A later file's cell replaces an earlier one's. Returns the findings that no cell took. */
function placeCells(column: Column, { result }: Part, rows = new Map<string, Row>()): Loose[] {
  const named = result.findings.filter(({ behaviour }) => behaviour !== undefined);
  const byScenario = new Map(named.map((finding) => [finding.scenario.name, finding]));
  const loose = new Set(result.findings);
  for (const cell of result.behaviours ?? []) {
    const row = rows.get(`${cell.id}/${cell.case}`);
    if (!row) continue;
    const finding = byScenario.get(row.scenario.name ?? row.id) ?? byScenario.get(row.id);
    if (finding) loose.delete(finding);
    row.entries.set(column, { row, column, result, cell, finding, mark: cellMark(cell, finding) });
  }
  return [...loose].map((finding) => ({ result, finding }));
}

/** Generated findings of one id are one finding. Written scenarios each stand for themselves. */
function originOf({ result, finding }: Loose): string {
  if (result.replays) return finding.file;
  return finding.behaviour === undefined ? '' : (finding.scenario.name ?? finding.file);
}

function listingsOf(column: Column, loose: Loose[], slugs: Slugs): Listing[] {
  const alike = groupBy(loose, (item) => JSON.stringify([item.finding.id, originOf(item)]));
  return [...alike.values()].flatMap((items) => {
    const tested = items.filter(({ finding }) => finding.confirmation);
    const item =
      tested.findLast(({ finding }) => finding.confirmation?.status === 'confirmed') ??
      tested.at(-1) ??
      items.at(-1);
    if (!item) return [];
    const origin = originOf(item).split(/[\\/]/).at(-1) ?? '';
    const slug = slugs.take(column.slug, item.finding.id, origin.replace(/\.(json|ya?ml)$/, ''));
    return [{ ...item, column, mark: findingMark(item.finding), slug }];
  });
}
