import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { stringify } from 'yaml';
import { InputError } from '../input/input-error.js';
import { scratch } from '../testing/cli.js';
import { spoiltBytes, spoiltJson } from '../testing/mutations.js';
import { READERS } from '../testing/readers.js';

/** A function that gives the reader's refusal of some content, or undefined where it reads a value. */
function refusals(read) {
  const file = join(scratch(), 'file');
  return (content) => {
    writeFileSync(file, content);
    try {
      expect(read(file)).toBeTypeOf('object');
      return undefined;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      expect(error.message.startsWith(`${file}:`)).toBe(true);
      return error.message.replaceAll(file, 'file');
    }
  };
}

describe.each(Object.entries(READERS))('the reader of a %s', (kind, { read, sample }) => {
  const json = JSON.stringify(sample, null, 1);

  it('gives a value or an InputError, whatever is done to a file', () => {
    const refusal = refusals(read);
    const texts = kind === 'results' ? [json] : [json, stringify(sample)];
    const outcomes = new Set();
    const property = fc.property(fc.oneof(spoiltJson(sample), ...texts.map(spoiltBytes)), (content) => {
      outcomes.add(typeof refusal(content));
    });
    fc.assert(property, { seed: 1, numRuns: Number(process.env.FLUSHCHECK_TEST_RUNS ?? 300) });
    expect(outcomes).toEqual(new Set(['undefined', 'string']));
  });

  it('says that JSON was cut short, wherever the cut is', () => {
    const refusal = refusals(read);
    const bytes = Buffer.from(json);
    const property = fc.property(fc.noBias(fc.integer({ min: 1, max: bytes.length - 1 })), (length) => {
      expect(refusal(bytes.subarray(0, length))).toContain('cut short?');
    });
    fc.assert(property, { seed: 1, numRuns: 60, examples: [[bytes.indexOf('é') + 1]] });
  });

  it('names a newer format, whatever else has changed', () => {
    expect(refusals(read)('{"format": 2, "novelty": []}')).toContain(
      'this is format 2, and this flushcheck reads format 1. Upgrade flushcheck',
    );
  });
});

describe('a config with a mistake beside a password', () => {
  const url = 'postgres://me:hunter2@db.invalid/db';

  it.each([
    `${url}: true`,
    `suites: [${url}]`,
    'suites: ["postgres://me:hunter2 hunter3@db.invalid"]',
    'suites: [postgres://db.invalid?password=hunter2]',
    'suites: [postgres://me:hunter2db.invalid]',
    'databases: [postgres://me:a,hunter2,b@db.invalid]',
    '{ databases: postgres://me:a,hunter2@db.invalid }',
    'databases: [postgres://me:a,*hunter2,b@db.invalid]',
    'databases: ["postgres://me:\\Uhunter2x@db.invalid"]',
    `databases: |${url}`,
    `databases: [${url}]]`,
    `orms: ["typeorm,url=${url}"]`,
    `orms: [typeorm@${url}]`,
    `baseline: ${url}`,
  ])('%s', (line) => {
    const message = refusals(READERS.config.read)(`# Ours\n${line}\n`);
    expect(message).toMatch(/^file:2:/);
    expect(message).not.toContain('hunter');
  });

  it('is not quoted when it is given as results', () => {
    expect(refusals(READERS.results.read)('["me", hunter2]')).not.toContain('hunter');
  });
});
