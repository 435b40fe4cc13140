import { defineConfig } from 'vitest/config';
import { SkipReporter } from './testing/skip-reporter.js';

/** These tests mock nothing and set no variables, so they can share their modules, which are slow to load. */
const PURE = [
  '{generators,oracle,reports,scenario,suites}/**/*.test.ts',
  'runner/{search,compare}/*.test.ts',
];

export default defineConfig({
  test: {
    exclude: ['**/node_modules/**', 'dist/**', 'build/**'],
    reporters: [new SkipReporter(), 'default'],
    maxWorkers: 2,
    // The first test of an ORM or a server may have to install it.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    projects: [
      { extends: true, test: { name: 'pure', include: PURE, isolate: false } },
      { extends: true, test: { name: 'isolated', exclude: PURE } },
    ],
  },
});
