import { describe, expect, it } from 'vitest';
import { example, flushcheck, scratch } from '../testing/cli.js';

describe('targets', () => {
  it('says what a missing JDK or version needs, runs the others, and exits with 3', async () => {
    const orms = ['hibernate', 'typeorm@0.3.9999', 'typeorm'].flatMap((orm) => ['--orm', orm]);
    const folder = scratch();
    const { exitCode, stdout, stderr } = await flushcheck(
      ['replay', example('move-child'), ...orms, '--json'],
      folder,
      { JAVA_HOME: folder },
    );
    expect(exitCode).toBe(3);
    expect(stderr).toMatch(/hibernate on sqlite cannot run: .*JDK/s);
    expect(stderr).toMatch(/typeorm@0.3.9999 on sqlite cannot run/);
    expect(stderr).not.toMatch(/^\s+at /m);
    expect(JSON.parse(stdout).targets.map(({ cases }) => cases)).toEqual([0, 0, 1]);
  });

  it('counts a pair that cannot work as unsupported, with the reason', async () => {
    const { exitCode, stdout } = await flushcheck([
      'run',
      '--orm',
      'eclipselink',
      '--db',
      'sqlite',
      '--cases',
      '30',
      '--json',
    ]);
    const [{ verdicts, unsupported }] = JSON.parse(stdout).targets;
    expect([exitCode, verdicts.unsupported, unsupported]).toEqual([
      0,
      30,
      [{ reason: expect.stringContaining('SQLite'), cases: 30 }],
    ]);
  });

  it('compares an ORM with itself under another setting', async () => {
    const orms = ['--orm', 'mikro-orm', '--orm', 'mikro-orm,useBatchInserts=false'];
    const { stdout } = await flushcheck(['replay', example('move-child'), ...orms]);
    expect(stdout).toMatch(/^mikro-orm 7\S+ sqlite +1 +1/m);
    expect(stdout).toMatch(/^mikro-orm 7\S+ useBatchInserts=false sqlite +1 +1/m);
  });
});
