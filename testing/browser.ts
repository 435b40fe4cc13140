import { existsSync, readdirSync } from 'node:fs';
import { delimiter, join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Browser, type BrowserContextOptions, chromium, type Page } from 'playwright-core';
import { afterAll, expect, onTestFinished, type TestContext } from 'vitest';
import { skipFor } from './requires.js';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];

function chromiumPath(): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const candidates = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  return process.env.FLUSHCHECK_CHROMIUM || candidates.find(existsSync);
}

type PageOpener = (context: TestContext, options?: BrowserContextOptions) => Promise<Page>;

/** One browser for a test file. A page fails its test if it logs an error, or asks for anything but a file. */
export function useBrowser(): PageOpener {
  let browser: Promise<Browser> | undefined;
  afterAll(async () => (await browser)?.close());
  return async (context, options) => {
    const executablePath = chromiumPath() ?? skipFor(context, 'Chromium, on PATH or in FLUSHCHECK_CHROMIUM');
    browser ??= chromium.launch({ executablePath, args: ['--disable-gpu'] });
    const page = await (await browser).newPage({ offline: true, ...options });
    const troubles: string[] = [];
    page.on('pageerror', ({ message }) => troubles.push(message));
    page.on('console', (message) => message.type() === 'error' && troubles.push(message.text()));
    page.on('request', (request) => !request.url().startsWith('file:') && troubles.push(request.url()));
    onTestFinished(async () => {
      await page.close();
      expect(troubles).toEqual([]);
    });
    return page;
  };
}

export function urlOf(...path: string[]): string {
  return pathToFileURL(join(...path)).href;
}

/** Relative to the folder. */
export function filesIn(folder: string): string[] {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(folder, join(entry.parentPath, entry.name)))
    .sort();
}
