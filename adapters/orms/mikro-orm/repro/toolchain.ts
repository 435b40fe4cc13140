import { TEST_FILE } from '../../../repro/node/project.js';
import type { Toolchain } from '../../../repro/node/toolchain.js';
import { distribution } from '../install.js';

/** A reporter would get only a copy of an error, with what the assertion saw turned into prose. */
function runnerSource(recorderUrl: string): string {
  return `import { DatabaseDriver } from '@mikro-orm/core';
import { TestRunner } from 'vitest';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

const { report, reportFailure } = createRequire(import.meta.url)(fileURLToPath(${JSON.stringify(recorderUrl)}));

// MikroORM wraps a crash in its driver as it does a database's error, and drops the original.
const { convertException } = DatabaseDriver.prototype;
DatabaseDriver.prototype.convertException = function (error) {
  const converted = convertException.call(this, error);
  if (converted !== error) converted.cause = error;
  return converted;
};

export default class extends TestRunner {
  async runTask(test) {
    report({ result: 'started' });
    try {
      await TestRunner.getTestFn(test)();
    } catch (error) {
      await reportFailure(error, ${JSON.stringify(TEST_FILE)});
      throw error;
    }
    report({ result: 'passed' });
  }
}
`;
}

export const toolchain: Toolchain = {
  title: 'MikroORM',
  distribution,
  tools: { vite: '8.4.4', vitest: '4.1.12' },
  script: 'vitest run',
  files: {
    'vitest.config.js':
      '// Without this file, Vitest would take the configuration of any project above this one.\nexport default {};\n',
  },
  compilerOptions: {},
  recorded: (recorderUrl) => ({
    files: {
      'runner.mjs': runnerSource(recorderUrl),
      // A thread ends with its process, and shares the pipe for reports.
      'vitest.config.mjs': "export default { test: { pool: 'threads', runner: '../runner.mjs' } };\n",
    },
    args: [
      '../node_modules/vitest/vitest.mjs',
      'run',
      '--config=../vitest.config.mjs',
      '--configLoader=native',
    ],
  }),
};
