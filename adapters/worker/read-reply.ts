/** Decides whether a worker's line is a sound reply to a request. */
import { z } from 'zod';
import { parseBounded } from '../../input/parse-bounded.js';
import { PROTOCOL, type Reply, type Request, replySchema } from './protocol.js';

const MAX_ISSUES = 5;

/** `problem` completes a sentence about the worker. */
export type ParsedReply = { reply: Reply } | { problem: string; quotesLine?: true };

/** Another version's `started` may have another shape, so its number is read first. */
const greeting = z.object({ reply: z.literal('started'), protocol: z.number() });

const EXPECTED = { start: 'started', map: 'mapped', play: 'played', stop: undefined } as const;

export function readReply(line: string, request: Request): ParsedReply {
  let json: unknown;
  try {
    json = JSON.parse(line);
  } catch {
    return { problem: 'wrote something other than JSON on stdout', quotesLine: true };
  }
  const { command } = request;
  const protocol = command === 'start' ? (greeting.safeParse(json).data?.protocol ?? PROTOCOL) : PROTOCOL;
  if (protocol !== PROTOCOL) return { problem: `speaks protocol ${protocol}, not ${PROTOCOL}` };
  const parsed = parseBounded(replySchema, json);
  if (!parsed.success) {
    const issues = z.prettifyError({ issues: parsed.error.issues.slice(0, MAX_ISSUES) });
    return { problem: `sent an invalid reply:\n${issues}\nin`, quotesLine: true };
  }
  const reply = parsed.data;
  if (reply.reply === 'error') return { problem: `failed in "${command}": ${reply.message}` };
  if (reply.reply !== EXPECTED[command]) return { problem: `answered "${command}" with "${reply.reply}"` };
  if (reply.reply === 'played' && command === 'play') {
    const isStray = ({ step }: { step: number }): boolean => step < 0 || step >= request.steps.length;
    const stray = reply.failure && isStray(reply.failure) ? reply.failure : reply.sightings.find(isStray);
    if (stray) return { problem: `reported on step ${stray.step}, which the request does not have` };
  }
  return { reply };
}
