import type { Column } from '../digest/cells.js';
import type { Digest } from '../digest/digest.js';
import { proofOf } from '../digest/marks.js';
import { changeText } from '../digest/previous.js';
import type { Finding } from '../results/format.js';
import { cellPath, findingPath } from '../site/paths.js';

type Value = string | number | boolean | undefined;

/** A spreadsheet runs text that starts like a formula, quoted or not. Some read the full-width signs alike. */
function field(value: Value): string {
  if (typeof value !== 'string') return String(value ?? '');
  const text = value.replace(/\p{Cc}+/gu, ' ');
  return `"${/^\s*[=+\-@＝＋－＠]/.test(text) ? "'" : ''}${text.replaceAll('"', '""')}"`;
}

/** Programs read this column, so its words stay. */
function confirmationOf(finding: Finding): string {
  return finding.flaky || finding.confirmation ? proofOf(finding) : 'not put to the test';
}

function csv<Item extends { column: Column }>(
  items: Item[],
  own: Record<string, (item: Item) => Value>,
): string {
  const fields: typeof own = {
    orm: ({ column }) => column.orm.name,
    version: ({ column }) => column.orm.version,
    variant: ({ column }) => column.variant,
    database: ({ column }) => column.database.name,
    database_version: ({ column }) => column.database.version,
    ...own,
  };
  const lines = items.map((item) => Object.values(fields).map((read) => field(read(item))));
  return [Object.keys(fields), ...lines].map((line) => `${line.join(',')}\r\n`).join('');
}

export function cellsCsv({ columns }: Digest): string {
  return csv(
    columns.flatMap(({ entries }) => entries),
    {
      topic: ({ row }) => row.behaviour.topic,
      behaviour: ({ row }) => row.behaviour.id,
      case: ({ row }) => row.name,
      verdict: ({ mark }) => mark.label,
      loses_data: ({ mark }) => mark.losesData,
      answer: ({ cell }) => cell.answer,
      detail: ({ cell }) => cell.detail,
      message: ({ cell }) => cell.message,
      confirmation: ({ finding }) => finding && confirmationOf(finding),
      change: changeText,
      page: cellPath,
    },
  );
}

export function findingsCsv({ columns, defectOf }: Digest): string {
  const items = columns.flatMap(({ listings, entries }) => [
    ...listings.map((listing) => ({ ...listing, page: findingPath(listing) })),
    ...entries.flatMap(({ finding, ...entry }) =>
      finding ? [{ ...entry, finding, page: cellPath(entry) }] : [],
    ),
  ]);
  return csv(items, {
    finding: ({ finding }) => finding.id,
    verdict: ({ mark }) => mark.label,
    loses_data: ({ mark }) => mark.losesData,
    confirmation: ({ finding }) => confirmationOf(finding),
    baseline: ({ finding }) => finding.baseline,
    cases: ({ finding }) => finding.cases,
    scenario: ({ finding }) => finding.scenario.name,
    message: ({ finding }) => finding.failure?.message,
    page: ({ page }) => page,
    defect: ({ finding }) => defectOf.get(finding)?.id,
    title: ({ finding }) => defectOf.get(finding)?.title,
  });
}
