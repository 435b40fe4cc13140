import { defineConfig } from 'vitest/config';
import { SkipReporter } from './testing/skip-reporter.js';

export default defineConfig({
  test: {
    exclude: ['**/node_modules/**', 'dist/**', 'build/**'],
    reporters: [new SkipReporter(), 'default'],
    maxWorkers: 2,
    // The first test of an ORM or a server may have to install it.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
