/** The JSON-lines loop of every Node worker. */
import { messageOf } from '../../../base/text.js';
import { onLines } from '../lines.js';
import type { Reply, Request } from '../protocol.js';
import type { Adapter } from './adapter.js';
import { Responder } from './responder.js';

/** How long a request or a closing connection may hold the process once its stdin has closed. */
const LINGER_MS = 1_500;

export function serve(adapter: Adapter): void {
  const responder = new Responder(adapter);
  const write = process.stdout.write.bind(process.stdout);
  // Whatever the ORM or a driver prints must not be taken for a reply.
  process.stdout.write = process.stderr.write.bind(process.stderr);
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => process.exit(0));

  const send = (reply: Reply): Promise<unknown> =>
    new Promise((sent) => write(`${JSON.stringify(reply)}\n`, sent));
  const stop = (): Promise<void> => responder.close().finally(() => process.exit(0));

  async function handle(line: string): Promise<void> {
    let request: Request | undefined;
    try {
      request = JSON.parse(line) as Request;
      if (request.command === 'stop') return await stop();
      await send(await responder.respond(request));
    } catch (error) {
      // A failed start is shown to the user as advice. Later faults are ours, and a trace helps to find them.
      if (request?.command !== 'start' && error instanceof Error) console.error(error.stack);
      await send({ reply: 'error', message: messageOf(error) });
    }
  }

  let queue = Promise.resolve();
  onLines(process.stdin, (line) => {
    queue = queue.then(() => handle(line));
  });
  process.stdin.on('end', () => {
    setTimeout(() => process.exit(0), LINGER_MS);
    queue = queue.then(stop);
  });
}
