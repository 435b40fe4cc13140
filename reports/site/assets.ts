import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { startFilters } from './browser/filters.js';
import { openLinkedSection } from './browser/linked-section.js';
import { type ReportFile, SCRIPT, STYLES } from './paths.js';

function styles(): string {
  const root = dirname(createRequire(import.meta.url).resolve('flushcheck/package.json'));
  const folder = join(root, 'reports', 'site', 'styles');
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
