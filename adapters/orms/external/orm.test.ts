import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { describe, expect, it } from 'vitest';
import { SEMANTICS } from '../../../oracle/profile/semantics.js';
import { type CliResult, flushcheck, ROOT, scratch } from '../../../testing/cli.js';
import { skipFor } from '../../../testing/requires.js';

const EXAMPLE = join(ROOT, 'examples', 'adapter');

function doctor(command: string): Promise<CliResult> {
  return flushcheck(['doctor', '--db', 'sqlite', '--orm', `command:${command}`]);
}

describe('the example worker', () => {
  it('passes doctor', async (context) => {
    const probe = `require 'Doctrine/ORM/autoload.php';
      echo extension_loaded('pdo_sqlite') ? Doctrine\\ORM\\Version::VERSION : '';`;
    const { stdout: version = '' } = await execa('php', ['-r', probe], { reject: false });
    if (!version.startsWith('2.14.')) {
      skipFor(context, 'no PHP with Doctrine ORM 2.14 (Debian 12: php-cli php-sqlite3 php-doctrine-orm)');
    }
    const { stdout, exitCode } = await doctor(`php "${join(EXAMPLE, 'worker.php')}"`);
    expect(stdout).toMatch(/^ok +doctrine 2\.14\.\d+ on sqlite/m);
    expect(stdout).not.toContain('unsupported');
    expect(exitCode).toBe(0);
  });
});

describe('the tutorial', () => {
  const tutorial = readFileSync(join(ROOT, 'docs', 'adapters.md'), 'utf8');

  it('quotes the example as it is', () => {
    const unindented = (text: string): string => text.replace(/^ +/gm, '');
    const files = readdirSync(EXAMPLE).map((file) => readFileSync(join(EXAMPLE, file), 'utf8'));
    // A JSON block that starts with a key is a part of the profile. The others show requests.
    const excerpts = [...tutorial.matchAll(/^```(?:php\n|json\n(?="))(.*?)\n```$/gms)];
    expect(excerpts.length).toBeGreaterThan(0);
    for (const [, excerpt = ''] of excerpts) {
      expect(unindented(files.join('\n'))).toContain(unindented(excerpt));
    }
  });

  it('leads to a list that explains every profile entry', async () => {
    const { stdout } = await flushcheck(['list', 'semantics']);
    expect(tutorial).toContain('flushcheck list semantics');
    expect(stdout).toMatch(/^sides +owner \| propagated \| both\. Whose word/m);
    for (const name of Object.keys(SEMANTICS)) expect(stdout).toMatch(new RegExp(`^${name} +\\S.*\\.$`, 'm'));
  });
});

describe('a command that is no usable worker', () => {
  function workerDeclaring(profile: unknown): string {
    const orm = { name: 'toy', version: '1.0.0' };
    const reply = JSON.stringify({ reply: 'started', protocol: 1, orm, settings: {}, profile });
    const file = join(scratch(), 'worker.cjs');
    writeFileSync(file, `process.stdin.once('data', () => console.log(${JSON.stringify(reply)}));`);
    return `"${process.execPath}" "${file}"`;
  }

  function expectRefusal({ stdout, stderr, exitCode }: CliResult, message: RegExp): void {
    const output = `${stdout}\n${stderr}`.trim();
    expect(output).toMatch(message);
    expect(output).not.toMatch(/^\s+at .*:\d+:\d+/m);
    expect(output.split('\n').length).toBeLessThan(10);
    expect(exitCode).toBe(3);
  }

  it('is named if it does not exist', async () => {
    expectRefusal(await doctor('flushcheck-no-such-program'), /could not be run.*flushcheck-no-such-program/);
  });

  it('is sent to the tutorial if it declares no profile', async () => {
    expectRefusal(await doctor(workerDeclaring(undefined)), /declared no profile.*adapters\.md/);
  });

  it('is told which entry of its profile is invalid', async () => {
    const profile = JSON.parse(readFileSync(join(EXAMPLE, 'profile.json'), 'utf8'));
    profile.semantics.sides[0].value = 'neither';
    expectRefusal(await doctor(workerDeclaring(profile)), /"propagated".*profile\.semantics\.sides/s);
  });
});
