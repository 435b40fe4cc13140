import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { processes } from '../../testing/sabotage.js';
import { TargetError } from '../target-error.js';
import { startWorker, type WorkerOptions } from './process.js';
import type { Connection } from './protocol.js';
import { type Worker, type WorkerCommand, WorkerTimeout } from './worker.js';

const password = 's3cret"word';
/** No scripted worker connects to anything. */
const connection: Connection = {
  dialect: 'postgres',
  host: 'unused.invalid',
  port: 1,
  user: 'u',
  password,
  database: 'd',
  tls: 'off',
};
const layout = { entities: [], relations: [] };

/** A worker that behaves, except where `handlers` gives other JavaScript for a command. */
function scripted(handlers: Record<string, string> = {}): WorkerCommand {
  const cases = Object.entries({
    start: `send({ reply: 'started', protocol: 1, orm: { name: 'fake', version: '1' },
      settings: { pid: String(process.pid), visible: JSON.stringify([process.argv, process.env]) } })`,
    map: `send({ reply: 'mapped' })`,
    play: `send({ reply: 'played', sightings: [], sql: [line] })`,
    stop: 'process.exit(0)',
    ...handlers,
  }).map(([command, code]) => `if (command === '${command}') { ${code} }`);
  const script = `
    const send = (reply) => console.log(JSON.stringify(reply));
    require('node:readline').createInterface({ input: process.stdin }).on('line', (line) => {
      const { command } = JSON.parse(line);
      ${cases.join('\n')}
    });`;
  return { program: process.execPath, args: ['-e', script], env: { GIVEN: 'by the command' } };
}

async function start(handlers?: Record<string, string>, options?: WorkerOptions): Promise<Worker> {
  const worker = await startWorker(scripted(handlers), connection, options);
  onTestFinished(() => worker.stop());
  return worker;
}

function isRunning(worker: Worker): boolean {
  try {
    return process.kill(Number(worker.settings.pid), 0);
  } catch {
    return false;
  }
}

async function errorOf(call: Promise<unknown>): Promise<Error> {
  const error = await call.then(
    () => undefined,
    (thrown: unknown) => thrown,
  );
  if (!(error instanceof Error)) throw new Error('The call should have thrown');
  return error;
}

describe('a worker that behaves', () => {
  test('starts, maps, plays and stops', async () => {
    const worker = await start();
    expect(worker.orm).toEqual({ name: 'fake', version: '1' });
    await worker.map(layout);
    const { sql } = await worker.play([{ op: 'flush' }], true);
    expect(sql.map((line) => JSON.parse(line))).toEqual([
      { command: 'play', first: true, steps: [{ op: 'flush' }] },
    ]);
    await Promise.all([worker.stop(), worker.stop()]);
    expect(isRunning(worker)).toBe(false);
    await expect(worker.play([], true)).rejects.toThrow('stopped');
  });

  test('gets the environment of its command, and the password in neither that nor its arguments', async () => {
    vi.stubEnv('PGPASSWORD', password);
    const { settings } = await start().finally(vi.unstubAllEnvs);
    expect(settings.visible).toContain('by the command');
    expect(settings.visible).not.toMatch(/s3cret|PGPASSWORD/);
  });

  test('may split a reply anywhere, and use Unicode line separators', async () => {
    const worker = await start({
      play: `const bytes = Buffer.from(JSON.stringify({ reply: 'played', sightings: [], sql: ['é\\u2028'] }) + '\\r\\n');
        const cut = bytes.indexOf('é') + 1;
        process.stdout.write(bytes.subarray(0, cut));
        setTimeout(() => process.stdout.write(bytes.subarray(cut)), 20);`,
    });
    expect((await worker.play([], true)).sql).toEqual(['é\u2028']);
  });

  test('takes one request at a time', async () => {
    const worker = await start();
    const first = worker.play([], true);
    await expect(worker.play([], true)).rejects.toThrow('previous request');
    await first;
  });
});

describe('a worker that does not', () => {
  test.for([
    ['an error reply', `send({ reply: 'error', message: 'no such name' })`, 'no such name'],
    ['rubbish', `console.log('hello')`, 'other than JSON on stdout: hello'],
    ['an invalid reply', `send({ reply: 'played' })`, 'sightings'],
    ['the wrong reply', `send({ reply: 'mapped' })`, 'with "mapped"'],
    ['endless blank lines', `setInterval(() => console.log(' '.repeat(1e6)), 5)`, 'without a reply'],
    ['an exit', 'process.exit(7)', 'exited with code 7'],
    ['a signal', `process.kill(process.pid, 'SIGINT')`, 'ended by SIGINT'],
  ])('%s throws, with the tail of stderr', async ([, code, message]) => {
    const noisy = `console.error('x'.repeat(9000), 'last words'); ${code}`;
    const worker = await start({ play: noisy });
    const playing = await errorOf(worker.play([], true));
    const starting = await errorOf(start({ start: noisy }));
    expect(playing.constructor).toBe(Error);
    expect(starting).toBeInstanceOf(TargetError);
    for (const error of [playing, starting]) {
      expect(error.message).toContain(message);
      expect(error.message).toMatch(/last words$/);
      expect(error.message.length).toBeLessThan(5000);
    }
    expect(isRunning(worker)).toBe(false);
  });

  test('another protocol is named', async () => {
    await expect(start({ start: `send({ reply: 'started', protocol: 2 })` })).rejects.toThrow(
      'protocol 2, not 1',
    );
  });

  test('a missing program is a target error', async () => {
    const error = await errorOf(startWorker({ program: 'flushcheck-no-such-program', args: [] }, connection));
    expect(error).toBeInstanceOf(TargetError);
    expect(error.message).toContain('ENOENT');
  });

  test('an echoed password is concealed', async () => {
    const echo = 'console.error(JSON.parse(line).connection.password); console.log(line)';
    const { message } = await errorOf(start({ start: echo }));
    expect(message).toContain('***');
    expect(message).not.toMatch(/s3cret/);
  });

  test('so is one that the cut of stderr would split, and one in its settings', async () => {
    const password = 'JSON.parse(line).connection.password';
    const { message } = await errorOf(
      start({ start: `console.error(${password} + 'x'.repeat(3995)); process.exit(1)` }),
    );
    expect(message).toMatch(/\*\*\*x{3995}$/);
    const { settings } = await start({
      start: `send({ reply: 'started', protocol: 1, orm: { name: 'fake', version: '1' },
        settings: { url: 'u:' + encodeURIComponent(${password}) } })`,
    });
    expect(settings).toEqual({ url: 'u:***' });
  });

  test('a spare reply is never taken for the answer to the next request', async () => {
    const reply = `JSON.stringify({ reply: 'played', sightings: [], sql: [] }) + '\\n'`;
    const worker = await start({ play: `process.stdout.write((${reply}).repeat(2))` });
    await worker.play([], true);
    await expect(worker.play([], true)).rejects.toThrow('a line that nothing had asked for');
  });

  test('half a line is no hang of the ORM', async () => {
    const worker = await start({ play: `process.stdout.write('Loading...')` }, { timeoutMs: 2000 });
    const error = await errorOf(worker.play([], true));
    expect([error.constructor, error.message]).toEqual([Error, expect.stringContaining('Loading...')]);
  });

  test.for([
    ['dies', 'process.exit(1)', Error, 60_000],
    ['hangs', '', WorkerTimeout, 100],
  ] as const)(
    'one that %s takes the processes that it started with it',
    async ([, play, type, timeoutMs]) => {
      const worker = await start(
        {
          start: `const { pid } = require('node:child_process').spawn('sleep', ['100'], { stdio: 'inherit' });
          send({ reply: 'started', protocol: 1, orm: { name: 'fake', version: '1' }, settings: { pid: String(pid) } })`,
          play,
        },
        { timeoutMs },
      );
      expect(isRunning(worker)).toBe(true);
      expect((await errorOf(worker.play([], true))).constructor).toBe(type);
      expect((await processes()).map(({ pid }) => String(pid))).not.toContain(worker.settings.pid);
    },
  );

  test('a signal stops one that never finishes its start', async () => {
    const stop = new AbortController();
    const starting = errorOf(start({ start: '' }, { signal: stop.signal }));
    stop.abort();
    expect((await starting).message).toMatch(/exited with code 0|ended by SIGKILL/);
  });

  test('a hang in play is a timeout, and the process is killed', async () => {
    const worker = await start({ play: 'for (;;);' }, { timeoutMs: 100 });
    await expect(worker.play([], true)).rejects.toBeInstanceOf(WorkerTimeout);
    expect(isRunning(worker)).toBe(false);
  });

  test('a hang in start or map is no timeout of the ORM', async () => {
    await expect(start({ start: '' }, { setupTimeoutMs: 100 })).rejects.toBeInstanceOf(TargetError);
    const worker = await start({ map: '' }, { setupTimeoutMs: 3000 });
    expect((await errorOf(worker.map(layout))).constructor).toBe(Error);
  });

  test('one that ignores stop is killed', async () => {
    const worker = await start({ stop: 'for (;;);' });
    await worker.stop();
    expect(isRunning(worker)).toBe(false);
  });
});
