/** Gives the names of a scenario identifiers in printed source, whatever its language. */
import { InputError } from '../input/input-error.js';

export function isPlain(name: string): boolean {
  return /^[A-Za-z]\w*$/.test(name);
}

/** Names become code, so a plan that did not come from a validated scenario must not bring any other text. */
export function plain(name: string): string {
  if (isPlain(name) && !(name in Object.prototype)) return name;
  throw new InputError(
    `${JSON.stringify(name)} cannot be a name in a test: a name is a letter followed by letters, digits or underscores`,
  );
}

export class Identifiers {
  private readonly given = new Map<string, string>();
  private readonly taken: Set<string>;

  /** Two identifiers clash if `fold` makes them equal, or if `outer` has given one of them. */
  constructor(
    reserved: readonly string[],
    private readonly fold: (name: string) => string = String,
    private readonly outer?: Identifiers,
  ) {
    this.taken = new Set(reserved.map(fold));
  }

  /** The same identifier for the same key, and for no other. One that is taken gets a suffix. */
  of(key: string, wanted: string, suffix = '_'): string {
    let name = this.given.get(key);
    if (name !== undefined) return name;
    const outside = [...(this.outer?.given.values() ?? [])];
    for (name = wanted; this.taken.has(this.fold(name)) || outside.includes(name); ) name += suffix;
    this.taken.add(this.fold(name));
    this.given.set(key, name);
    return name;
  }
}
