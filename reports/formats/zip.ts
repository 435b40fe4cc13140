/** A zip archive with no compression and a fixed date, so that the same files give the same bytes. */
import { zipSync } from 'fflate';

/** The format counts its files in 16 bits. */
export const MAX_ZIPPED = 0xffff;

export function zipOf(files: Map<string, string>): Buffer {
  const contents = Object.fromEntries([...files].map(([path, text]) => [path, Buffer.from(text)]));
  // An archive holds local time, so this is the same in every zone.
  return Buffer.from(zipSync(contents, { level: 0, mtime: new Date(1980, 0, 1, 12) }));
}
