import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { stringify } from 'yaml';
import { InputError } from '../input/input-error.js';
import { example, scratch } from '../testing/cli.js';
import { readScenario } from './read.js';

const text = readFileSync(example('move-child'), 'utf8').replace('"move-child"', '"déplacé"');
const original = JSON.parse(text);

function read(content) {
  const file = join(scratch(), 'case.yaml');
  writeFileSync(file, content);
  return readScenario(file);
}

function refusal(content) {
  try {
    read(content);
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    return error.message.replace(/^.*case\.yaml/gm, 'case.yaml');
  }
  throw new Error('the scenario was accepted');
}

describe('encodings', () => {
  const utf16 = (content) => Buffer.from(content, 'utf16le');
  const forms = {
    plain: (content) => content,
    'a byte-order mark': (content) => `\uFEFF${content}`,
    CRLF: (content) => content.replaceAll('\n', '\r\n'),
    'UTF-16LE': (content) => utf16(`\uFEFF${content}`),
    'UTF-16BE': (content) => utf16(`\uFEFF${content}`).swap16(),
    'UTF-16LE with no mark': utf16,
    'UTF-16BE with no mark': (content) => utf16(content).swap16(),
  };

  it.each(Object.entries(forms))('reads JSON and YAML with %s', (_, encode) => {
    expect(read(encode(text))).toEqual(original);
    expect(read(encode(stringify(original)))).toEqual(original);
  });

  it('reads JSON indented with tabs', () => {
    expect(read(JSON.stringify(original, null, '\t'))).toEqual(original);
  });

  it('does not guess a legacy code page', () => {
    expect(refusal(Buffer.from(text, 'latin1'))).toBe(
      'case.yaml:3: this is not UTF-8 or UTF-16 text. Save the file as UTF-8',
    );
  });
});

describe('refusals', () => {
  it.each([
    ['"op": "drop"', '"op": "dorp"', 'case.yaml:23:7: steps[2].op: unknown op "dorp". Did you mean "drop"?'],
    ['"orphanRemoval"', '"orphanRemove"', 'unknown key "orphanRemove". Did you mean "orphanRemoval"?'],
    ['"member": "c"', '"membr": "c"', 'steps[2].membr: unknown key "membr". Did you mean "member"?'],
    ['"many-to-one"', '"many-to-on"', 'unknown kind "many-to-on". Did you mean "many-to-one"?'],
    ['["persist"]', '["persits"]', 'unknown cascade "persits". Did you mean "persist"?'],
    [
      '"entity": "Cup", "property"',
      '"entity": "cups", "property"',
      'unknown entity "cups". Did you mean "Cup"?',
    ],
    [
      '"with": ["cups"]',
      '"with": ["cups.try"]',
      'with[0]: unknown relation of Cup "try". Did you mean "tray"?',
    ],
    ['"member": "c"', '"member": "cc"', 'steps[2].member: unknown object "cc". Did you mean "c"?'],
    ['"member": "c"', '"member": "b"', 'Tray.cups holds Cup objects, but b is of Tray'],
    ['"a", "with": ["cups"]', '"a"', 'no earlier step loads "c"'],
    ['"value": "b"', '"value": 7', 'expected text, but this is a number. Put it in quotes'],
    ['"value": "b"', '"value": {"a": 1}', 'this is an object. Write JSON in quotes'],
    ['"Tray": {}', '"Tray": {"fields": {"a": {"lazy": true, "in": "b"}}}', 'a lazy field is not embedded'],
    ['{ "tray": "a" }', '{}', 'given.c: Cup.tray is required, but c has no such link'],
    ['"required": true', '"required": true, "onDelete": "set-null"', 'a required key cannot be set to null'],
    ['"Tray": {}', '"Tray": {"fields": {"label": {}}}', 'every entity already has "label"'],
    ['"Tray": {}', '"Tray": {}, "TRAY": {}', 'both become the table tray'],
    ['"Tray": {}', '"Tray": {"nullKey": true}', 'nullKey: only a derived key of several columns'],
    ['"Tray": {}', '"Tray": {}, "pg_class": {}', 'a database reserves the name of the table pg_class'],
    ['"Tray": {}', '"Tray": {}, "x\\"; drop": {}', 'a name is a letter followed by'],
    [
      '"Tray": {}',
      '"Tray": {}, "Tray": {}',
      'case.yaml:5:31: not valid JSON or YAML: Map keys must be unique',
    ],
    ['"format": 1', '"format": 2', 'this is format 2, and this flushcheck reads format 1'],
    ['"format": 1,', '', 'format: this is missing'],
  ])('%s -> %s', (from, to, message) => {
    expect(refusal(text.replace(from, to))).toContain(message);
  });

  it('names an empty, a truncated and a missing file', () => {
    expect(refusal('')).toBe('case.yaml: the file is empty');
    expect(refusal(text.slice(0, 300))).toMatch(/^case.yaml:\d+:\d+: not valid JSON or YAML.*cut short/);
    expect(() => readScenario('nowhere.json')).toThrow('nowhere.json: there is no such file');
  });
});
