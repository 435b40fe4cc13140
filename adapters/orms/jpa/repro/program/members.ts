/** The edits of one collection, whose members are written as the steps write them. */
import type { Container } from '../../../../../scenario/format.js';

/** Each method gives statements. */
export interface Members {
  kind: Container;
  add(member: string, unchecked?: boolean): string[];
  drop(member: string): string[];
  edit(member: string, to: string): string[];
  replace(members: string[]): string[];
  /** Takes each member out while looping over the collection itself. */
  iterate(each: 'drop' | 'unlink'): string[];
  /** An expression for a new collection of this kind. */
  create(members: string[]): string;
}
