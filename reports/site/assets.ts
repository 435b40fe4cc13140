import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../../base/package-root.js';
import { startFilters } from './browser/filters.js';
import { openLinkedSection } from './browser/linked-section.js';
import { type ReportFile, SCRIPT, STYLES } from './paths.js';

function styles(): string {
  const folder = join(PACKAGE_ROOT, 'reports', 'site', 'styles');
  return readdirSync(folder)
    .sort()
    .map((name) => readFileSync(join(folder, name), 'utf8'))
    .join('\n');
}

/** A page on disk cannot load modules, so these functions are shipped as their own compiled text. */
function script(): string {
  return [startFilters, openLinkedSection].map((start) => `(${start})();\n`).join('');
}

export function assetFiles(): ReportFile[] {
  return [
    { path: STYLES, content: styles() },
    { path: SCRIPT, content: script() },
  ];
}
