import { describe, expect, it } from 'vitest';
import { readCatalogue } from '../../suites/catalogue.js';
import { memoryChoice, memoryRun } from '../../testing/memory-orm/session.js';
import { diffResults } from '../diff/diff.js';
import { diffMarkdown, diffText } from '../diff/text.js';
import { mergeResults, missingShards } from './merge.js';
import { checkedResults } from './read.js';
import { resultsJson } from './write.js';

const FAULT = 'deletes-last';
const options = {
  budget: { cases: 250 },
  catalogue: readCatalogue().filter(({ topic }) => /order/i.test(topic)),
};
const stored = (results) => checkedResults(JSON.parse(resultsJson(results)), 'results.json');
const merged = (...list) => mergeResults(list.map((results, index) => ({ file: `${index}.json`, results })));
const withoutMessages = ({ targets, ...rest }) => ({
  ...rest,
  targets: targets.map((target) => ({
    ...target,
    answers: target.answers.map(({ messages, ...answer }) => answer),
  })),
});

const shards = [];
const whole = stored(await memoryRun(FAULT, options));
for (const index of [1, 2, 3])
  shards.push(stored(await memoryRun(FAULT, { ...options, shard: { index, count: 3 } })));

describe('merge', () => {
  it('makes the unsharded run of its shards, in any order and in stages', () => {
    const [a, b, c] = shards;
    expect(whole.targets[0].findings.filter(({ cases }) => cases > 1).length).toBeGreaterThan(1);
    expect(withoutMessages(merged(c, a, b))).toEqual(withoutMessages(whole));
    expect(withoutMessages(merged(stored(merged(a, c)), b))).toEqual(withoutMessages(whole));
  });

  it('shows a missing shard', () => {
    const results = merged(shards[0], shards[2]);
    expect(results.shards).toEqual({ count: 3, present: [1, 3] });
    expect(missingShards(results)).toEqual([`memory@${FAULT} on memory: missing shard 2/3`]);
    expect(missingShards(merged(...shards))).toEqual([]);
  });

  it('takes a shard that could not run for missing, so that its retry merges', async () => {
    const [a, b, c] = shards;
    const prepare = () => Promise.reject(new Error('no JDK'));
    const failed = stored(await memoryRun(FAULT, { ...options, prepare, shard: { index: 2, count: 3 } }));
    const early = stored(merged(a, failed, c));
    expect(early).toEqual(stored(merged(a, c)));
    const none = stored(merged(failed, failed));
    expect(none).toMatchObject({ shards: { present: [] }, targets: [{ failure: 'no JDK', shards: [] }] });
    for (const parts of [
      [early, b],
      [failed, a, b, c],
      [none, a, b, c],
      [failed, whole],
    ])
      expect(withoutMessages(merged(...parts))).toEqual(withoutMessages(whole));
  });

  it('refuses repeated and mismatched shards', () => {
    const [a, b] = shards;
    const otherRelease = {
      ...b,
      targets: [{ ...b.targets[0], orm: { ...b.targets[0].orm, version: '2.0.0' } }],
    };
    expect(() => merged(a, b, a)).toThrow(
      /shard 1\/3 of .* is repeated: it is in 0.json and again in 2.json/,
    );
    expect(() => merged(whole, b)).toThrow(/shard 2\/3 of .* is repeated/);
    expect(() => merged(a, { ...b, seed: 2 })).toThrow(
      'seed must be the same: 0.json has 1, and 1.json has 2',
    );
    expect(() => merged(a, { ...b, budget: { cases: 5 } })).toThrow('budget must be the same');
    expect(() => merged(a, { ...b, shards: { count: 4, present: [2] } })).toThrow('number of shards');
    expect(() => merged(a, otherRelease)).toThrow('"version":"2.0.0"');
  });

  it('joins different targets, and keeps their files apart and inside the folder', () => {
    const other = structuredClone(whole);
    other.targets[0].arguments.orm = 'memory,setting=1';
    other.targets[0].findings[0].file = '../../elsewhere.json';
    const files = merged(whole, other).targets.flatMap(({ findings }) => findings.map(({ file }) => file));
    expect(new Set(files).size).toBe(2 * whole.targets[0].findings.length);
    expect(files.filter((file) => !/^findings\/memory-[\w.-]+\/(catalogue\/)?[\w.-]+$/.test(file))).toEqual(
      [],
    );
  });
});

describe('diff', () => {
  it('names new and fixed findings and changed answers, across releases', async () => {
    const correct = await memoryRun(undefined, { ...options, orms: [memoryChoice()] });
    const ids = [...new Set(whole.targets[0].findings.map(({ id }) => id))];
    const [broken] = diffResults(correct, whole).targets;
    expect(broken).toMatchObject({ new: ids, fixed: [], sameCases: true });
    expect(diffResults(whole, correct).targets[0]).toMatchObject({ new: [], fixed: ids });
    expect(broken.changed).toContainEqual({
      subject: expect.stringContaining('/'),
      before: expect.stringMatching(/^conforms: /),
      after: 'limitation: rejects (unique-violation) at flush',
    });
    expect(diffText(diffResults(whole, whole))).toMatch(/no change/);
    expect(diffText(diffResults({ ...correct, seed: 2 }, whole))).toContain('by chance');
  });

  it('calls nothing fixed on a target that could not run, and no unconfirmed finding new', () => {
    const [target] = whole.targets;
    const none = { ...whole, targets: [{ ...target, findings: [] }] };
    const failed = { ...whole, targets: [{ ...target, findings: [], failure: 'no server' }] };
    expect(diffResults(whole, failed)).toMatchObject({
      targets: [],
      unmatched: [{ reason: 'could not run in the new results' }],
    });
    const confirmation = { status: 'unconfirmed', database: 'sqlite' };
    const doubted = {
      ...whole,
      targets: [{ ...target, findings: target.findings.map((finding) => ({ ...finding, confirmation })) }],
    };
    expect(diffResults(none, doubted).targets[0].new).toEqual([]);
  });

  it('keeps markup as text', () => {
    const other = structuredClone(whole);
    other.targets[0].behaviours[0].answer = '<img src=x> | [a](b)';
    expect(diffMarkdown(diffResults(whole, other))).toContain('&lt;img src=x&gt; \\| \\[a\\](b)');
  });
});
