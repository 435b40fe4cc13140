import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { example, flushcheck } from '../testing/cli.js';
import { narrow } from './bisect.js';

describe('bisection', () => {
  it('goes by the outcomes where both ends have the same verdict', async () => {
    const versions = ['1', '2', '3', '4', '5', '6'];
    const probe = async (version) => ({ version, verdict: 'unspecified', detail: '' });
    const found = await narrow(versions, probe, (a, b) => a < '5' !== b < '5');
    expect(found).toMatchObject({ change: 'changed', previous: '4', release: '5' });
  });

  it('brackets the change as closely as the installable releases allow, in few probes', async () => {
    const histories = fc.tuple(
      fc.array(fc.boolean(), { minLength: 2, maxLength: 40 }),
      fc.nat(40),
      fc.boolean(),
    );
    await fc.assert(
      fc.asyncProperty(histories, async ([runnable, change, failsFirst]) => {
        const versions = runnable.map((_, index) => `${index}`);
        const verdictOf = (index) => (index < change === failsFirst ? 'violation' : 'conforms');
        const found = await narrow(versions, async (version) => ({
          version,
          verdict: runnable[version] ? verdictOf(Number(version)) : 'skipped',
          detail: '',
        }));
        const previous = versions.findLast((version) => runnable[version] && version < change);
        const release = versions.find((version) => runnable[version] && version >= change);
        expect(found).toMatchObject(
          previous && release
            ? {
                change: failsFirst ? 'ceased' : 'began',
                previous,
                release,
                untested: versions.slice(+previous + 1, +release),
              }
            : { change: null, release: null },
        );
        if (runnable.every(Boolean)) expect(found.probes.length).toBeLessThanOrEqual(8);
      }),
      { seed: 1, numRuns: 300 },
    );
  });

  it('names the release of TypeORM that ceased to delete unloaded links', async () => {
    const range = ['--from', '1.1.0', '--to', '1.1.4'];
    const { exitCode, stdout } = await flushcheck([
      'bisect',
      example('edit-owner-with-unloaded-links'),
      '--orm',
      'typeorm',
      ...range,
    ]);
    expect([exitCode, stdout.split('\n').at(-1)]).toEqual([
      0,
      'The scenario ceased to fail in typeorm 1.1.1.',
    ]);
  });

  it.each([
    ['--orm typeorm --from 1.1.4 --to 1.1.0', 'from an older release to a newer one'],
    ['--orm typeorm --from next --to 1.1.0', '"next" is no final release of typeorm'],
    ['--orm typeorm@1.1.0 --from 1.1.0 --to 1.1.4', 'without a version'],
  ])('refuses %s', async (flags, message) => {
    const { exitCode, stderr } = await flushcheck(['bisect', example('move-child'), ...flags.split(' ')]);
    expect([exitCode, stderr]).toEqual([2, expect.stringContaining(message)]);
  });
});
