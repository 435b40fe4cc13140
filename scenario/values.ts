/** What a field holds, and its two other forms: as a scenario writes it, and as a cell of a compared row. */
import type { Container, Value } from './format.js';

/** One value in a collection. Only a member of a map has a key. */
export interface Member {
  key?: string;
  value: string;
}

/** Never empty. The members are sorted unless it is a list, so equal collections have them in one order. */
export interface ValueCollection {
  members: Member[];
}

export type FieldValue = null | string | ValueCollection;

/** An expected value on which the rules are silent. No scenario can hold this text. */
export const ANY = '\0any';

/** A scenario writes a member of a map as `key=value`. */
export function memberOf(text: string): Member {
  const [key = '', value] = text.split('=');
  return value === undefined ? { value: key } : { key, value };
}

export function textOf({ key, value }: Member): string {
  return key === undefined ? value : `${key}=${value}`;
}

/** Whether a set or a map has room for only one of the two. */
export function sameMember(a: Member, b: Member): boolean {
  return (a.key ?? a.value) === (b.key ?? b.value);
}

/** What a collection of this kind holds once these members have been added in turn. */
export function collect(kind: Container, members: readonly Member[]): Member[] {
  if (kind === 'bag' || kind === 'list') return [...members];
  return [...new Map(members.map((member) => [member.key ?? member.value, member])).values()];
}

export function collectionOf(kind: Container, added: readonly Member[]): FieldValue {
  const members = collect(kind, added);
  if (kind !== 'list') members.sort((a, b) => Number(textOf(a) > textOf(b)) - Number(textOf(a) < textOf(b)));
  return members.length > 0 ? { members } : null;
}

export function membersIn(value: FieldValue = null): Member[] {
  return value === null || typeof value === 'string' ? [] : value.members;
}

export function scalarIn(value: FieldValue = null): string | null {
  return typeof value === 'string' ? value : null;
}

export function sameValue(a: FieldValue = null, b: FieldValue = null): boolean {
  return cellOf(a) === cellOf(b);
}

/** `kind` is that of the collection, where the field is one. */
export function fromWritten(written: Value = null, kind?: Container): FieldValue {
  if (!Array.isArray(written)) return written;
  return collectionOf(kind ?? 'list', written.map(memberOf));
}

export function toWritten(value: FieldValue): Value {
  return value === null || typeof value === 'string' ? value : value.members.map(textOf);
}

/** In a cell, a collection is a JSON list. */
export function cellOf(value: FieldValue): string | null {
  const written = toWritten(value);
  return Array.isArray(written) ? JSON.stringify(written) : written;
}

/** The cell of what a table holds, which may be no valid collection: a set can have a member twice. */
export function listCell(kind: Container, texts: readonly string[]): string | null {
  return texts.length > 0 ? JSON.stringify(kind === 'list' ? texts : texts.toSorted()) : null;
}

export function textsInCell(cell: string | null | undefined): string[] {
  return cell ? JSON.parse(cell) : [];
}
