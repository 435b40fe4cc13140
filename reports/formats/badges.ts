/** Endpoint badges for shields.io. */

import { joined } from '../../base/text.js';
import type { Column } from '../digest/cells.js';
import { findingCount, findingsText, judgedCases } from '../digest/counts.js';
import type { Digest } from '../digest/digest.js';
import { gapsOf } from '../digest/gaps.js';
import { slugOf } from '../digest/slugs.js';
import { badgePath, type ReportFile } from '../site/paths.js';

function colourOf(column: Column, isComplete: boolean): string {
  if (findingCount(column, 'violation') > 0) return 'red';
  if (findingCount(column, 'limitation') > 0) return 'yellow';
  const isDoubtful = findingCount(column, 'unconfirmed') + findingCount(column, 'flaky') > 0;
  return judgedCases(column) > 0 && isComplete && !isDoubtful ? 'green' : 'lightgrey';
}

function badgeOf(column: Column): string {
  const isComplete = gapsOf(column).length === 0;
  const badge = {
    schemaVersion: 1,
    label: `${column.release} on ${column.database.name}`,
    message: joined([findingsText(column), !isComplete && judgedCases(column) > 0 && '(incomplete)']),
    color: colourOf(column, isComplete),
  };
  return `${JSON.stringify(badge)}\n`;
}

/** Each ORM's newest release also gets a name with no version, which a README can keep across upgrades. */
export function badgeFiles({ columns }: Digest): ReportFile[] {
  const newest = columns
    .filter(({ variant }) => !variant)
    .map((column) => [slugOf(column.orm.name, column.database.name), column] as const);
  const named = new Map([...newest, ...columns.map((column) => [column.slug, column] as const)]);
  return [...named].map(([slug, column]) => ({ path: badgePath(slug), content: badgeOf(column) }));
}
