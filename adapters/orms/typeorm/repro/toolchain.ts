import { TEST_FILE } from '../../../repro/node/project.js';
import { TEST_TIMEOUT_MS } from '../../../repro/node/set-up.js';
import type { Toolchain } from '../../../repro/node/toolchain.js';
import { distribution } from '../install.js';

/** Mocha would otherwise take the configuration of any project above this one. */
const FLAGS = ['--no-config', `--timeout=${TEST_TIMEOUT_MS}`, TEST_FILE];

function reporterSource(recorderUrl: string): string {
  return `const { fileURLToPath } = require('node:url');
const { report, reportFailure } = require(fileURLToPath(${JSON.stringify(recorderUrl)}));

module.exports = function (runner) {
  runner.on('test', () => report({ result: 'started' }));
  runner.on('pass', () => report({ result: 'passed' }));
  runner.on('fail', ({ type }, error) => {
    if (type === 'test') reportFailure(error, ${JSON.stringify(TEST_FILE)});
    else report({ result: 'broken', message: String(error) });
  });
};
`;
}

export const toolchain: Toolchain = {
  title: 'TypeORM',
  distribution,
  tools: {
    '@types/chai': '5.2.3',
    '@types/mocha': '10.0.10',
    chai: '6.3.0',
    mocha: '12.0.3',
    tsx: '4.23.16',
  },
  script: `mocha --import=tsx ${FLAGS.join(' ')}`,
  compilerOptions: { experimentalDecorators: true },
  recorded: (recorderUrl) => ({
    files: { 'reporter.cjs': reporterSource(recorderUrl) },
    // Given the flag itself, Mocha would start a second process, which a kill would miss.
    args: ['--import=tsx', '../node_modules/mocha/bin/mocha.js', '--reporter=../reporter.cjs', ...FLAGS],
  }),
};
