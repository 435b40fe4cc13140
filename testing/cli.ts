import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { execa } from 'execa';
import { onTestFinished } from 'vitest';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));
export const MAIN = join(ROOT, 'dist', 'cli', 'main.js');

/** A folder that is removed when the test ends. */
export function scratch(): string {
  const folder = mkdtempSync(join(tmpdir(), 'flushcheck-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export interface CliResult {
  exitCode?: number;
  stdout: string;
  stderr: string;
}

/** Runs the built command line, as a user would. */
export function flushcheck(
  args: string[],
  cwd = scratch(),
  env: Record<string, string> = {},
): Promise<CliResult> {
  return execa(process.execPath, [MAIN, ...args], { cwd, env: { NO_COLOR: '1', ...env }, reject: false });
}

export function example(name: string): string {
  return join(ROOT, 'examples', `${name}.json`);
}
