/** The harness's side of the worker protocol. */

import { concealerFor } from '../databases/redact.js';
import { TargetError } from '../target-error.js';
import { type Child, spawnChild } from './child.js';
import { connectionRefusal } from './connection-fields.js';
import { declarationOf } from './outside-profile.js';
import { type Connection, PROTOCOL, type Reply, type Request } from './protocol.js';
import { readReply } from './read-reply.js';
import { type Worker, type WorkerCommand, WorkerTimeout } from './worker.js';

export interface WorkerOptions {
  /** The user's own settings for the ORM. */
  settings?: Record<string, string>;
  /** How long a `play` may take. */
  timeoutMs?: number;
  /** How long `start` and `map` may take. They load packages and open connections. */
  setupTimeoutMs?: number;
  /** Stops the worker, whatever it is doing. */
  signal?: AbortSignal;
}

type ReplyOf<Kind extends Reply['reply']> = Extract<Reply, { reply: Kind }>;

const EXCERPT = 200;
const MAX_PROBLEM = 4_000;

/** Throws a `TargetError` if the worker cannot be run, load its ORM or reach the database. */
export async function startWorker(
  command: WorkerCommand,
  connection: Connection,
  options: WorkerOptions = {},
): Promise<Worker> {
  const { timeoutMs = 10_000, setupTimeoutMs = Math.max(60_000, timeoutMs) } = options;
  options.signal?.throwIfAborted();
  const conceal = concealerFor(connection);
  const client = new Client(spawnChild(command, conceal), conceal, options.signal);
  const start: Request = {
    command: 'start',
    protocol: PROTOCOL,
    connection,
    settings: options.settings ?? {},
  };
  const started = await client.call<'started'>(start, setupTimeoutMs);
  const refusal = connectionRefusal(connection, started);
  if (refusal) {
    await client.stop();
    throw new TargetError(refusal);
  }
  const { orm, settings, knownSettings, profile } = started;
  return {
    orm,
    settings: Object.fromEntries(Object.entries(settings).map(([name, value]) => [name, conceal(value)])),
    knownSettings,
    profile: profile && declarationOf(profile),
    async map(layout) {
      await client.call<'mapped'>(
        { command: 'map', layout, source: command.print?.(layout) },
        setupTimeoutMs,
      );
    },
    play: (steps, first) => client.call<'played'>({ command: 'play', first, steps }, timeoutMs),
    stop: () => client.stop(),
  };
}

class Client {
  private busy = false;
  private ending: Promise<void> | undefined;
  private readonly signal: AbortSignal | undefined;

  constructor(
    private readonly child: Child,
    /** A worker may echo its `start` request, password and all. */
    private readonly conceal: (text: string) => string,
    signal?: AbortSignal,
  ) {
    // A signal of its own, since Node warns when a shared one has more than ten listeners.
    this.signal = signal && AbortSignal.any([signal]);
    this.signal?.addEventListener('abort', this.stop);
  }

  async call<Kind extends Reply['reply']>(request: Request, timeoutMs: number): Promise<ReplyOf<Kind>> {
    if (this.ending) throw new Error('The worker has been stopped');
    if (this.busy) throw new Error('The worker has not answered the previous request');
    this.busy = true;
    const answer = await this.child.ask(JSON.stringify(request), timeoutMs);
    this.busy = false;

    const { command } = request;
    const ErrorType = command === 'start' ? TargetError : Error;
    switch (answer.kind) {
      case 'timeout': {
        const problem = `gave no reply to "${command}" in ${timeoutMs / 1000} s`;
        return this.fail(command === 'play' ? WorkerTimeout : ErrorType, problem);
      }
      case 'ended':
        return this.fail(ErrorType, answer.how);
      case 'noise':
        return this.fail(ErrorType, `${answer.how} on stdout`, answer.text);
      case 'line': {
        const parsed = readReply(answer.line, request);
        if ('reply' in parsed) return parsed.reply as ReplyOf<Kind>;
        return this.fail(ErrorType, parsed.problem, parsed.quotesLine && answer.line);
      }
    }
  }

  readonly stop = (): Promise<void> =>
    this.end(() => this.child.finish(JSON.stringify({ command: 'stop' } satisfies Request)));

  private end(how: () => Promise<void>): Promise<void> {
    this.signal?.removeEventListener('abort', this.stop);
    this.ending ??= how();
    return this.ending;
  }

  private async fail(
    ErrorType: new (message: string) => Error,
    problem: string,
    printed = '',
  ): Promise<never> {
    await this.end(() => this.child.kill());
    const parts = [
      this.conceal(problem).slice(0, MAX_PROBLEM),
      this.conceal(printed).trim().slice(0, EXCERPT),
    ];
    throw new ErrorType(`The worker ${parts.filter(Boolean).join(': ')}\n${this.child.stderrTail()}`.trim());
  }
}
