/** Names for files and anchors. Nothing else from a results file becomes part of a path. */
import { createHash } from 'node:crypto';

const MAX_LENGTH = 140;
const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/;

/** Readable where the name is plain. A name that had to be altered ends in its hash, and so stays apart. */
export function slugOf(...parts: string[]): string {
  const name = parts.filter(Boolean).join('--');
  const plain = name.toLowerCase().replaceAll('/', '.').replace(/[ =]/g, '-');
  const isSafe = /^[a-z0-9][\w.-]*$/.test(plain) && !plain.includes('..') && !WINDOWS_DEVICE.test(plain);
  if (isSafe && plain.length <= MAX_LENGTH) return plain;
  const words = plain.slice(0, MAX_LENGTH).match(/[a-z0-9]+/g) ?? [];
  return [...words, createHash('sha256').update(name).digest('hex').slice(0, 8)].join('-');
}

/** Hands out slugs that differ, also on a file system that ignores case. */
export class Slugs {
  private readonly uses = new Map<string, number>();

  take(...parts: string[]): string {
    const slug = slugOf(...parts);
    const use = (this.uses.get(slug) ?? 0) + 1;
    this.uses.set(slug, use);
    return use === 1 ? slug : `${slug}~${use}`;
  }
}
