/** Plays a tape on a Node ORM in one process, and prints the seconds. Arguments: the install folder and the ORM. */
import { text } from 'node:stream/consumers';
import { openClient } from '../../adapters/databases/clients/open-client.js';
import { mikroOrm } from '../../adapters/orms/mikro-orm/adapter.js';
import { typeOrm } from '../../adapters/orms/typeorm/adapter.js';
import { Responder } from '../../adapters/worker/node/responder.js';
import type { Request } from '../../adapters/worker/protocol.js';
import type { TapeEntry } from './tape.js';

const { start, tape }: { start: Extract<Request, { command: 'start' }>; tape: TapeEntry[] } = JSON.parse(
  await text(process.stdin),
);
const responder = new Responder(process.argv[3] === 'typeorm' ? typeOrm : mikroOrm);
const client = await openClient(start.connection);
await responder.respond(start);
const began = performance.now();

for (const entry of tape) {
  if ('sql' in entry) await client.script(entry.sql);
  else if (entry.request.command !== 'stop') await responder.respond(entry.request);
}
process.stdout.write(`${(performance.now() - began) / 1000}\n`);
await responder.close();
await client.close();
