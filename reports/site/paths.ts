/** Where everything lies, relative to the folder of the report. People link to these, so keep them. */
import type { Defect } from '../defects/defects.js';
import type { CellEntry, Listing, Row } from '../digest/cells.js';
import { slugOf } from '../digest/slugs.js';

export interface ReportFile {
  path: string;
  content: string | Buffer;
}

export const INDEX = 'index.html';
export const SITE = 'site';
export const STYLES = `${SITE}/style.css`;
export const SCRIPT = `${SITE}/script.js`;
export const FINDINGS = `${SITE}/findings.html`;
export const CHANGES = `${SITE}/changes.html`;
export const METHOD = `${SITE}/method.html`;

export const EXPORTS = {
  table: 'table.md',
  summary: 'summary.md',
  junit: 'junit.xml',
  cells: 'behaviours.csv',
  findings: 'findings.csv',
};

export function casePath({ slug }: Row): string {
  return `${SITE}/cases/${slug}.html`;
}

export function cellPath({ row, column }: Pick<CellEntry, 'row' | 'column'>): string {
  return `${casePath(row)}#${column.slug}`;
}

export function findingPath({ slug }: Listing): string {
  return `${SITE}/findings/${slug}.html`;
}

export function defectPath({ id }: Defect): string {
  return `${SITE}/defects/${slugOf(id)}.html`;
}

export function ormPath(slug: string): string {
  return `${SITE}/orms/${slug}.html`;
}

export function badgePath(slug: string): string {
  return `${SITE}/badges/${slug}.json`;
}

/** The way from a page back to the folder of the report. */
export function rootFrom(path: string): string {
  return '../'.repeat(path.split('/').length - 1);
}
