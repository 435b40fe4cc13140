// Makes a fresh clone ready for `npm start` and `npm test`: installs the locked packages if they are missing or
// out of date, and builds. It is plain JavaScript because it runs before anything is installed.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';

/** @param {string} command */
function run(command) {
  // Its output goes to stderr, so that `npm start --silent -- --json` prints nothing but JSON.
  const { status } = spawnSync(command, { shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

const stamp = 'node_modules/.flushcheck-lock';
const lock = createHash('sha256').update(readFileSync('package-lock.json')).digest('hex');
if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== lock) {
  // Without scripts, so that `prepare` does not build a second time.
  run('npm ci --include=dev --ignore-scripts --no-audit --no-fund');
  writeFileSync(stamp, lock);
}
run('npm run --silent build');
