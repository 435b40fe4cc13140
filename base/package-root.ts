import { createRequire } from 'node:module';
import { dirname } from 'node:path';

/** The folder of package.json, whether this runs from dist/ or, under vitest, from its source. */
export const PACKAGE_ROOT = dirname(createRequire(import.meta.url).resolve('flushcheck/package.json'));
