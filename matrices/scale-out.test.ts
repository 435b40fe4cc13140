/** The scripts and settings of the nightly workflow, the action and the Kubernetes Job. */
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { parse, parseAllDocuments } from 'yaml';
import { ORMS } from '../adapters/orms/registry.js';
import { readConfig } from '../runner/config.js';
import { SUITES } from '../suites/registry.js';
import { type CliResult, ROOT, scratch } from '../testing/cli.js';

interface Action {
  inputs: Record<string, { default?: string }>;
  runs: { steps: { run: string; env?: Record<string, string> }[] };
}

function textOf(path: string): string {
  return readFileSync(join(ROOT, path), 'utf8');
}

function nightly(script: string, env: Record<string, string>, ...args: string[]): Promise<CliResult> {
  return execa(process.execPath, [`.github/nightly/${script}.mjs`, ...args], {
    cwd: ROOT,
    env,
    reject: false,
  });
}

const ACTION: Action = parse(textOf('action.yml'));

/** The last step, with its environment filled in as GitHub would. */
function act(inputs: Record<string, string>, cwd: string): Promise<CliResult> {
  const { run = '', env = {} } = ACTION.runs.steps.at(-1) ?? {};
  const filled = Object.entries(env).map(([name, text]) => [
    name,
    text.replace(
      /\$\{\{ inputs\.([\w-]+) }}/,
      (_, key: string) => inputs[key] ?? ACTION.inputs[key]?.default ?? '',
    ),
  ]);
  const given = { GITHUB_ACTION_PATH: ROOT, GITHUB_STEP_SUMMARY: join(cwd, 'job.md') };
  return execa('bash', ['-c', run], { cwd, env: { ...Object.fromEntries(filled), ...given }, reject: false });
}

test('the night has every pinned ORM and every suite', () => {
  const { orms, suites } = readConfig(join(ROOT, 'matrices', 'nightly.yaml'));
  expect(orms).toEqual(expect.arrayContaining(ORMS.map(({ name }) => name)));
  expect(suites).toEqual(expect.arrayContaining(['catalogue', ...SUITES.map(({ name }) => name)]));
});

test('the jobs of the plan that leave no results are named', async () => {
  const folder = scratch();
  const CONFIG = join(folder, 'night.yaml');
  writeFileSync(CONFIG, 'orms: [typeorm, typeorm@0.3.31]\ndatabases: [sqlite]\nseed: 5');
  const { stdout } = await nightly('plan', { CONFIG, SHARDS: '2', SEED: '' });
  const [seed, JOBS = ''] = stdout.split('\njobs=');
  expect(seed).toBe('seed=5');
  for (const { name } of JSON.parse(JOBS).slice(0, 3)) {
    mkdirSync(join(folder, name));
    writeFileSync(join(folder, name, 'results.json'), '');
  }
  expect((await nightly('missing', { JOBS }, folder)).stdout.trim()).toBe(
    '## No results from 1 of 4 jobs\n\n- `typeorm@0.3.31` on `sqlite`, shard 2/2',
  );
});

test("the action's inputs are data to the shell", async () => {
  expect(ACTION.runs.steps.filter(({ run }) => run.includes('${{'))).toEqual([]);
  const { exitCode, stderr } = await act({ orm: 'typeorm', suite: ' keys\n\n$(echo mixed) *\n' }, scratch());
  expect(exitCode).toBe(2);
  expect(stderr).toContain('unknown suite "$(echo mixed) *"');
});

test('the action writes its summary and JUnit when the run fails', async () => {
  const folder = scratch();
  const { exitCode } = await act({ orm: 'command:./no-such-worker', cases: '1', jobs: '1' }, folder);
  expect(exitCode).toBe(3);
  expect(readFileSync(join(folder, 'job.md'), 'utf8')).toContain('Could not run');
  expect(readFileSync(join(folder, 'flushcheck-out', 'junit.xml'), 'utf8')).toContain('<error');
});

test('the action compares with an earlier release', async () => {
  const folder = scratch();
  const inputs = { orm: 'typeorm', 'compare-with': 'typeorm@1.1.1', cases: '5' };
  expect((await act(inputs, folder)).exitCode).toBe(0);
  expect(readFileSync(join(folder, 'job.md'), 'utf8')).toMatch(
    /### typeorm 1\.1\.1 to typeorm .*No difference/s,
  );
  expect((await act({ ...inputs, orm: 'typeorm\nmikro-orm' }, folder)).stderr).toContain('one line each');
});

test('the Job has a valid config with a seed, and a pod for each shard', () => {
  const [map, , job] = parseAllDocuments(textOf('matrices/kubernetes-job.yaml')).map((part) => part.toJS());
  const file = join(scratch(), 'matrix.yaml');
  writeFileSync(file, map.data['matrix.yaml']);
  expect(readConfig(file).seed).toBeDefined();
  expect(job.spec.template.spec.containers[0].env).toContainEqual({
    name: 'SHARDS',
    value: `${job.spec.completions}`,
  });
});
