import { fileURLToPath } from 'node:url';
import { execa } from 'execa';
import { describe, expect, it } from 'vitest';
import { skipFor } from '../../../testing/requires.js';
import { eclipselink } from './orm.js';
import { missingTools } from './testing/missing-tools.js';

describe('a stack overflow amid JDBC calls', () => {
  it('is a crash each time, and leaves the connection usable', async (context) => {
    const missing = await missingTools();
    if (missing) skipFor(context, missing);
    const { program, args } = await eclipselink.install({
      release: { kind: 'default' },
      dialect: 'h2',
      notify() {},
    });
    const options = args.slice(0, args.indexOf('flushcheck.Main'));
    const source = fileURLToPath(new URL('testing/Overflow.java', import.meta.url));
    const { stdout } = await execa(program, [...options, '-Xss400k', '-Dh2.bindAddress=127.0.0.1', source], {
      timeout: 60_000,
    });
    expect(stdout.split(/\r?\n/)).toEqual(Array(40).fill('runtime'));
  });
});
