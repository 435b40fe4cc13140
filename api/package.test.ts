/** The tarball, as a project outside the checkout sees it. */
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { execa } from 'execa';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { type CliResult, ROOT } from '../testing/cli.js';

interface Manifest {
  bin: { flushcheck: string };
  dependencies: Record<string, string>;
  peerDependencies: Record<string, string>;
}

interface VitestReport {
  testResults: { assertionResults: { status: string; failureMessages: string[] }[] }[];
}

const project = mkdtempSync(join(tmpdir(), 'flushcheck-test-'));
const installed = join(project, 'node_modules', 'flushcheck');
const EXAMPLE = 'node_modules/flushcheck/examples/move-child.json';
let manifest: Manifest;

function read(...path: string[]): string {
  return readFileSync(join(...path), 'utf8');
}

function node(...args: string[]): Promise<CliResult> {
  return execa(process.execPath, args, { cwd: project, env: { NO_COLOR: '1' }, reject: false });
}

beforeAll(async () => {
  // `npm test` has built, and other tests are reading dist/.
  await execa('npm', ['pack', '--ignore-scripts', '--pack-destination', project], { cwd: ROOT });
  const [tarball = ''] = readdirSync(project);
  mkdirSync(installed, { recursive: true });
  await execa('tar', ['-xzf', tarball, '--strip-components=1', '-C', installed], { cwd: project });
  manifest = JSON.parse(read(installed, 'package.json'));
  // Only what the package declares, so that an import of a development dependency fails.
  for (const name of Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies })) {
    const link = join(project, 'node_modules', name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(join(ROOT, 'node_modules', name), link);
  }
  writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
});
afterAll(() => rmSync(project, { recursive: true, force: true }));

test('it has the schemas and the sources of the workers, and no tests or caches', () => {
  const listed = (root: string, folder: string): string[] =>
    readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' }).sort();
  const unwanted = /\.test\.|(^|\/)testing\/|__pycache__|_cache|\.tsbuildinfo/;
  for (const folder of [
    'schemas',
    'suites/catalogue',
    'adapters/orms/jpa/src',
    'adapters/orms/sqlalchemy/worker',
  ])
    expect(listed(installed, folder)).toEqual(listed(ROOT, folder).filter((file) => !unwanted.test(file)));
  expect(listed(installed, '.').filter((file) => unwanted.test(file))).toEqual([]);
});

test('its command replays an example, and writes the site', async () => {
  const main = join(installed, manifest.bin.flushcheck);
  const { exitCode, stdout, stderr } = await node(
    main,
    'replay',
    EXAMPLE,
    '--orm',
    'typeorm',
    '--out',
    'out',
  );
  expect(exitCode, stderr).toBe(1);
  expect(stdout).toContain('orphan-removal/moved/row-lost');
  expect(read(project, 'out', 'index.html')).toContain('typeorm');
});

test('a strict TypeScript program compiles against its library, and runs', async () => {
  writeFileSync(
    join(project, 'program.ts'),
    `import { repro, type Repro, type RunOptions } from 'flushcheck';
    // @ts-expect-error
    export const wrong: RunOptions = { cases: 'many' };
    const made: Repro = await repro('${EXAMPLE}', { orm: 'typeorm', confirm: false });
    console.log(made.verdict, made.test in made.files);`,
  );
  const flags = ['--strict', '--module', 'nodenext', '--target', 'es2023', 'program.ts'];
  const compiled = await node(join(ROOT, 'node_modules', 'typescript', 'bin', 'tsc'), ...flags);
  expect(compiled).toMatchObject({ stdout: '', exitCode: 0 });
  expect(await node('program.js')).toMatchObject({ stdout: 'violation true', exitCode: 0 });
});

test('its Vitest entry fails on a finding, passes on a known one, and fails on a fixed one', async () => {
  const scenario = JSON.parse(read(project, EXAMPLE));
  const harmless = { ...scenario, steps: [scenario.steps[0], { op: 'flush' }] };
  const entry = {
    id: 'orphan-removal/gone/row-lost',
    orm: 'typeorm',
    database: 'sqlite',
    scenario: harmless,
  };
  writeFileSync(join(project, 'stale.json'), JSON.stringify({ format: 1, findings: [entry] }));
  writeFileSync(join(project, 'known.yaml'), 'format: 1\nfindings: []\n');
  writeFileSync(
    join(project, 'orm.test.js'),
    `import { describeSuites } from 'flushcheck/vitest';
    const options = { orms: ['typeorm'], suites: ['orphan-removal'], cases: 20 };
    describeSuites(options);
    describeSuites({ ...options, baseline: 'known.yaml', updateBaseline: true });
    describeSuites({ ...options, baseline: 'known.yaml' });
    describeSuites({ ...options, baseline: 'stale.json', cases: 1 });
    describeSuites({ ...options, orms: ['openjpa'], databases: ['sqlite'] });`,
  );
  const { stdout } = await node('node_modules/vitest/vitest.mjs', 'run', '--reporter=json');
  const tests = (JSON.parse(stdout) as VitestReport).testResults.flatMap((file) => file.assertionResults);
  expect(
    tests.map(({ status }) => status),
    stdout,
  ).toEqual(['failed', 'passed', 'passed', 'failed', 'skipped']);
  expect(tests[0]?.failureMessages[0]).toContain('node node_modules/flushcheck/dist/cli/main.js replay');
  expect(tests[3]?.failureMessages[0]).toContain(`${entry.id} now conforms`);
});
