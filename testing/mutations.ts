/** Arbitraries that spoil a sound file or message. */
import fc from 'fast-check';

const SYNTAX = [
  ...'{}[],:"\'\\#&*!|>?-%@`\n\t\r\0\uFEFF\u2028',
  ...[
    '&a ',
    '*a',
    '<<: ',
    '<<: *a',
    '\n---\n',
    '\n...\n',
    '- ',
    '? ',
    '!!omap ',
    '!!set ',
    '!!binary ',
    '!x ',
  ],
  ...['%YAML 1.1\n---\n', '\\ud800', '1e999', 'null', '__proto__', '    '],
];

/** The bytes of `text` after a few cuts, insertions and repetitions, or any bytes at all. */
export function spoiltBytes(text: string): fc.Arbitrary<Buffer> {
  const place = fc.noBias(fc.nat(text.length));
  const insertion = fc.oneof(
    { weight: 4, arbitrary: fc.constantFrom(...SYNTAX).map((mark) => Buffer.from(mark)) },
    { weight: 1, arbitrary: fc.uint8Array({ maxLength: 3 }) },
    { weight: 1, arbitrary: place.map((from) => Buffer.from(text.slice(from, from + 40))) },
  );
  const edits = fc.array(fc.tuple(place, fc.constantFrom(0, 0, 1, 5, text.length), insertion), {
    minLength: 1,
    maxLength: 3,
  });
  const edited = edits.map((list) =>
    list.reduce(
      (bytes, [at, removed, added]) =>
        Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + removed)]),
      Buffer.from(text),
    ),
  );
  return fc.oneof(
    { weight: 9, arbitrary: edited },
    { weight: 1, arbitrary: fc.uint8Array().map((bytes) => Buffer.from(bytes)) },
  );
}

type Slot = [holder: object, key: string];

function slotsOf(data: unknown): Slot[] {
  if (typeof data !== 'object' || data === null) return [];
  return Object.entries(data).flatMap(([key, value]): Slot[] => [[data, key], ...slotsOf(value)]);
}

const AWKWARD: unknown[] = [
  undefined,
  null,
  -1,
  0.5,
  2 ** 53,
  '',
  '__proto__',
  'constructor',
  [],
  {},
  { toString: 1 },
];

/** The JSON of `data` with a few values dropped, moved or replaced. Its own values get furthest past a schema. */
export function spoiltJson(data: object): fc.Arbitrary<string> {
  const slots = slotsOf(data);
  const own = slots.map(([holder, key]): unknown => Reflect.get(holder, key));
  const words = own.filter((value) => typeof value === 'string');
  const value = fc.oneof(
    fc.constantFrom(...AWKWARD),
    fc.noBias(fc.constantFrom(...own)),
    fc.noBias(fc.constantFrom(...words)),
    fc.jsonValue({ maxDepth: 2 }),
  );
  const change = fc.tuple(fc.noBias(fc.nat(slots.length - 1)), value);
  return fc.array(change, { minLength: 1, maxLength: 2 }).map((changes) => {
    const copy: unknown = JSON.parse(JSON.stringify(data));
    const targets = slotsOf(copy);
    for (const [index, next] of changes) Reflect.set(...(targets[index] as Slot), structuredClone(next));
    return JSON.stringify(copy);
  });
}
