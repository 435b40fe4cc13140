/** How the tests of `flushcheck/vitest` speak, and where they leave their files. */

import { join, relative } from 'node:path';
import colors from 'picocolors';
import { PACKAGE_ROOT } from '../base/package-root.js';
import type { Terminal } from '../reports/text/finding.js';
import { shellWord } from '../reports/text/shell.js';

export const OUT = 'flushcheck-out/vitest';
export const TIMEOUT = 1_800_000;
export const PLAIN: Terminal = { colors: colors.createColors(false), width: 110 };

export function notify(message: string): void {
  console.warn(`flushcheck: ${message}`);
}

/** Pasted into another folder, an npx command would fetch whatever the registry has under this name. */
export function program(): string {
  return `node ${shellWord(relative('.', join(PACKAGE_ROOT, 'dist', 'cli', 'main.js')))}`;
}

export function folderOf(out: string, test: string): string {
  return join(out, test.replace(/[^\w.-]+/g, '-'));
}
