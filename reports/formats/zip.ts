/** A zip archive with no compression and no dates, so that the same files give the same bytes. */
import { crc32 } from 'node:zlib';

const SIGNATURE = { file: 0x04034b50, listing: 0x02014b50, end: 0x06054b50 };
const VERSION = 20;
const UTF8_NAMES = 0x0800;
const FIRST_OF_1980 = 0x21;

/** The format counts its files in 16 bits. */
export const MAX_ZIPPED = 0xffff;

function shorts(...values: number[]): Buffer {
  return Buffer.from(values.flatMap((value) => [value & 0xff, (value >>> 8) & 0xff]));
}

function longs(...values: number[]): Buffer {
  return shorts(...values.flatMap((value) => [value & 0xffff, value >>> 16]));
}

export function zipOf(files: Map<string, string>): Buffer {
  const stored: Buffer[] = [];
  const listings: Buffer[] = [];
  let offset = 0;
  for (const [path, text] of files) {
    const [name, data] = [Buffer.from(path), Buffer.from(text)];
    const facts = Buffer.concat([
      shorts(VERSION, UTF8_NAMES, 0, 0, FIRST_OF_1980),
      longs(crc32(data), data.length, data.length),
      shorts(name.length, 0),
    ]);
    const file = Buffer.concat([longs(SIGNATURE.file), facts, name, data]);
    listings.push(
      Buffer.concat([
        longs(SIGNATURE.listing),
        shorts(VERSION),
        facts,
        shorts(0, 0, 0),
        longs(0, offset),
        name,
      ]),
    );
    stored.push(file);
    offset += file.length;
  }
  const directory = Buffer.concat(listings);
  const end = [
    longs(SIGNATURE.end),
    shorts(0, 0, files.size, files.size),
    longs(directory.length, offset),
    shorts(0),
  ];
  return Buffer.concat([...stored, directory, ...end]);
}
