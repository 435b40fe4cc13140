import { PassThrough } from 'node:stream';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { spoiltBytes, spoiltJson } from '../../testing/mutations.js';
import { onLines } from './lines.js';
import { replySchema } from './protocol.js';
import { readReply } from './read-reply.js';

const play = { command: 'play', first: true, steps: [{ op: 'flush' }, { op: 'flush' }] };
const played = {
  reply: 'played',
  failure: { step: 1, origin: 'database', type: 'Error', message: 'é', code: '23505' },
  sightings: [{ step: 0, object: 'a', property: 'cups', members: ['c'], twins: [] }],
  notes: ['after update: c'],
  sql: ['SELECT 1'],
};
const started = { reply: 'started', protocol: 1, orm: { name: 'toy', version: '1' }, settings: { a: 'b' } };

it.each([
  ['start', { command: 'start' }, started],
  ['play', play, played],
])('takes any line after %s for a sound reply or for a problem', (_, request, sample) => {
  const outcomes = new Set();
  const lines = fc.oneof(spoiltJson(sample), spoiltBytes(JSON.stringify(sample)).map(String));
  const property = fc.property(lines, (line) => {
    const { reply, problem } = readReply(line, request);
    outcomes.add(typeof problem);
    if (problem) return;
    expect(replySchema.parse(reply).reply).toBe(sample.reply);
    for (const { step } of [...(reply.sightings ?? []), ...(reply.failure ? [reply.failure] : [])])
      expect(request.steps[step]).toBeDefined();
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
  expect(outcomes).toEqual(new Set(['undefined', 'string']));
});

it('names only the first fault of a large reply', () => {
  const { problem } = readReply(JSON.stringify({ ...played, sql: Array(500_000).fill(0) }), play);
  expect(problem.match(/sql\[\d+\]/g)).toEqual(['sql[0]']);
});

it('gets the same lines however the bytes are split', () => {
  const texts = fc.array(fc.string({ unit: fc.constantFrom('a', 'é', '😀', ' ', '\u2028') }));
  const property = fc.asyncProperty(texts, fc.integer({ min: 1, max: 9 }), async (lines, size) => {
    const stream = new PassThrough();
    const received = [];
    const unfinished = onLines(stream, (line) => received.push(line));
    const bytes = Buffer.from([...lines, 'rest'].join('\n'));
    for (let at = 0; at < bytes.length; at += size) stream.write(bytes.subarray(at, at + size));
    await new Promise((ended) => stream.on('end', ended).end());
    expect([received, unfinished()]).toEqual([lines.filter((line) => line.trim()), 'rest']);
  });
  return fc.assert(property, { seed: 1 });
});
