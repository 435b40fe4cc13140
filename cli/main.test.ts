import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { execa } from 'execa';
import { describe, expect, it } from 'vitest';
import { resultsSchema } from '../reports/results/format.js';
import { example, flushcheck, scratch } from '../testing/cli.js';
import { missingServer } from '../testing/databases.js';
import { skipFor } from '../testing/requires.js';

async function closedPort() {
  const server = createServer();
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

describe('bad input', () => {
  it.each([
    ['run --orm typeorn', '--orm: unknown ORM "typeorn". Did you mean "typeorm"?'],
    ['run --db postgress', 'Did you mean "postgres"?'],
    ['run --suite cascades', '--suite: unknown suite "cascades". Did you mean "cascade"?'],
    ['run --case 5', 'Did you mean --cases?'],
    ['run --cases 0', 'Give a whole number, 1 or more.'],
    ['run --time 10', 'Give a time with its unit'],
    ['run --time 1m --cases 5', 'cannot be used with'],
    ['run --orm postgres://me:hunter2@localhost/db', 'unknown ORM'],
    ['run --around nowhere.yaml', 'nowhere.yaml: there is no such file'],
    ['run --around a.json --suite keys', '--around cannot be used with --suite'],
    ['rnu', 'Did you mean run?'],
    ['list rule', 'Did you mean "rules"?'],
    ['replay nowhere.json', 'nowhere.json: there is no such file'],
  ])('%s', async (line, message) => {
    const { exitCode, stdout, stderr } = await flushcheck(line.split(' '));
    expect(stderr).toContain(message);
    expect(stderr).not.toMatch(/^\s+at |hunter2/m);
    expect({ exitCode, stdout }).toEqual({ exitCode: 2, stdout: '' });
  });

  it('refuses an output folder that is a file, before it runs', async () => {
    const folder = scratch();
    writeFileSync(join(folder, 'taken'), '');
    const { exitCode, stderr } = await flushcheck(['run', '--out', 'taken'], folder);
    expect([exitCode, stderr]).toEqual([
      2,
      'error: --out: cannot write to the folder "taken": a file is in the way',
    ]);
  });

  it('names an unreachable server, keeps its password, and runs the other targets', async () => {
    const place = `127.0.0.1:${await closedPort()}`;
    const flags = ['--db', `postgres://me:hunter2@${place}/db`, '--db', 'sqlite', '--orm', 'typeorm'];
    const { exitCode, stdout, stderr } = await flushcheck(['run', ...flags, '--cases', '3', '--json']);
    expect(exitCode).toBe(3);
    expect(stderr).toContain(place);
    expect(stdout + stderr).not.toMatch(/^\s+at |hunter2/m);
    expect(JSON.parse(stdout).targets.map(({ cases }) => cases)).toEqual([0, 3]);
  });
});

describe('replay', () => {
  it('explains a finding on one screen, and prints a command that repeats it', async () => {
    const folder = scratch();
    const { exitCode, stdout } = await flushcheck(
      ['replay', example('move-child'), '--orm', 'typeorm'],
      folder,
    );
    const [finding] = stdout.trim().split('\n\n');
    expect(exitCode).toBe(1);
    expect(finding.split('\n').length).toBeLessThan(35);
    for (const part of [
      'violation orphan-removal/moved/row-lost',
      'b.cups.add(c)',
      'step 5:',
      'Basis: invariant',
      'DELETE FROM "cup"',
    ]) {
      expect(finding).toContain(part);
    }
    expect(finding).toMatch(/! cup c +tray_id=b +no row/);
    const again = await execa(finding.match(/^Replay +(.*)$/m)[1], {
      shell: true,
      cwd: folder,
      reject: false,
    });
    expect(again.stdout).toContain('orphan-removal/moved/row-lost');
  });

  it('exits with 0 when everything conforms', async () => {
    const { exitCode, stdout } = await flushcheck([
      'replay',
      example('move-child'),
      '--orm',
      'mikro-orm',
      '--json',
    ]);
    expect([exitCode, JSON.parse(stdout).targets[0].verdicts.conforms]).toEqual([0, 1]);
  });

  it.for(['sqlite', 'postgres', 'mariadb'])('judges the examples on %s', async (db, context) => {
    const missing = await missingServer(db);
    if (missing) skipFor(context, missing);
    const names = [
      'move-child',
      'replace-child-with-same-unique-value',
      'undo-one-to-one',
      'null-on-a-reference',
    ];
    const { stdout } = await flushcheck(['replay', ...names.map(example), '--db', db, '--json']);
    expect(JSON.parse(stdout).targets.map(({ replays }) => replays.map(({ verdict }) => verdict))).toEqual([
      ['conforms', 'conforms', 'violation', 'conforms'],
      ['violation', 'limitation', 'unsupported', expect.any(String)],
    ]);
  });
});

describe('run', () => {
  it('writes the document that --json prints, the same on one job and on two, with findings that replay', async () => {
    const folder = scratch();
    const run = (jobs) =>
      flushcheck(
        `run --orm typeorm --suite orphan-removal --seed 4 --cases 24 --jobs ${jobs} --out ${jobs} --json`.split(
          ' ',
        ),
        folder,
      );
    const [one, two] = [await run('1'), await run('2')];
    expect(one.exitCode).toBe(0);
    expect(two.stdout).toBe(one.stdout);
    expect(readFileSync(join(folder, '1', 'results.json'), 'utf8').trim()).toBe(one.stdout);
    for (const { orm, cases, verdicts, findings } of resultsSchema.parse(JSON.parse(one.stdout)).targets) {
      expect([cases, verdicts.error, findings.length > 0]).toEqual([24, 0, true]);
      const files = findings.map(({ file }) => join('1', file));
      const replayed = await flushcheck(['replay', ...files, '--orm', orm.name, '--json'], folder);
      expect(JSON.parse(replayed.stdout).targets[0].findings.map(({ id }) => id)).toEqual(
        findings.map(({ id }) => id),
      );
    }
  });

  it('searches around a scenario, and gives a defect a line as soon as it shows', async () => {
    const flags = ['--orm', 'typeorm', '--around', example('move-child'), '--cases', '1', '--jobs', '1'];
    const { exitCode, stdout, stderr } = await flushcheck(['run', ...flags]);
    expect(exitCode).toBe(0);
    expect(stderr).toMatch(/^found in typeorm: Moving a child to another parent deletes its row/m);
    expect(stdout).toMatch(/^Covered \d+% of the pairs/m);
  });
});

describe('list and doctor', () => {
  it('lists rules with their sources', async () => {
    const rules = JSON.parse((await flushcheck(['list', 'rules', '--json'])).stdout);
    const { sources } = rules.find(({ id }) => id === 'required-orphan');
    expect(sources).toEqual({ typeorm: expect.objectContaining({ basis: 'docs' }) });
    expect((await flushcheck(['list', 'suites'])).stdout).toMatch(/^flush-order +Unique/m);
  });

  it('finds the adapters healthy', async () => {
    const { exitCode, stdout } = await flushcheck([
      'doctor',
      '--db',
      'sqlite',
      '--orm',
      'typeorm',
      '--orm',
      'mikro-orm',
    ]);
    expect([exitCode, stdout.match(/^ok /gm).length]).toEqual([0, 2]);
  });
});
