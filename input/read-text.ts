/** Reads the text of a file, a pipe or a device, up to a limit. */
import { closeSync, constants, fstatSync, openSync, readSync } from 'node:fs';
import { InputError } from './input-error.js';

const CHUNK = 64 * 1024;
const PATIENCE_MS = 10_000;
const POLL_MS = 2;

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EISDIR: 'this is a folder, not a file',
  EACCES: 'permission denied',
};

/** `patienceMs` is how long a pipe or a device may keep it waiting in all. Throws an `InputError`. */
export function readText(file: string, mebibytes: number, patienceMs = PATIENCE_MS): string {
  let descriptor: number | undefined;
  try {
    // A blocking call could wait for ever, and no signal handler would run meanwhile.
    descriptor = openSync(file, constants.O_RDONLY | constants.O_NONBLOCK);
    return decode(readBytes(descriptor, file, mebibytes, patienceMs), file);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new InputError(`${file}: ${CAUSES[code] ?? message}`);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

function readBytes(descriptor: number, file: string, mebibytes: number, patienceMs: number): Buffer {
  const isPipe = fstatSync(descriptor).isFIFO();
  const buffer = Buffer.allocUnsafe(CHUNK);
  const chunks: Buffer[] = [];
  let [size, waited] = [0, 0];
  while (size <= mebibytes * 1024 * 1024) {
    const count = readReady(descriptor, buffer);
    if (count) {
      chunks.push(Buffer.from(buffer.subarray(0, count)));
      size += count;
      continue;
    }
    // A named pipe reads as ended until its writer has opened it.
    if (count === 0 && (size > 0 || !isPipe)) return Buffer.concat(chunks);
    if (waited >= patienceMs && count === 0) return Buffer.alloc(0);
    if (waited >= patienceMs)
      throw new InputError(
        `${file}: it did not end within the limit of ${patienceMs / 1000} s. Save it as a file first`,
      );
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, POLL_MS);
    waited += POLL_MS;
  }
  throw new InputError(`${file}: the file is larger than the limit of ${mebibytes} MiB`);
}

/** Undefined while the writer has nothing more yet. */
function readReady(descriptor: number, buffer: Buffer): number | undefined {
  try {
    return readSync(descriptor, buffer);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EAGAIN') return undefined;
    throw error;
  }
}

/** UTF-16 shows itself by its byte-order mark, or by the zero byte of a first character that is ASCII. */
function encodingOf(bytes: Buffer): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return 'utf-8';
}

function decode(bytes: Buffer, file: string): string {
  const encoding = encodingOf(bytes);
  try {
    const text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
    if (!text.includes('\0')) return text;
  } catch {
    // Reported below, with the line.
  }
  const text = new TextDecoder(encoding).decode(bytes);
  const fault = text.search(/[\0\uFFFD]/);
  let line = 1;
  for (let index = 0; index < fault; index++) if (text[index] === '\n') line++;
  const isCutShort = fault > 0 && fault === text.length - 1;
  const cause = isCutShort
    ? 'it ends inside a character. Was the file cut short?'
    : 'this is not UTF-8 or UTF-16 text. Save the file as UTF-8';
  throw new InputError(`${file}:${line}: ${cause}`);
}
