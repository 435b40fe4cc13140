import type { Instance, Shapes } from '../../worker/node/shapes.js';
import { keyOf } from './keys.js';

/** The objects that a context knows. TypeORM makes a new object on every read; a program keeps one a row. */
export class IdentityMap {
  private readonly objects = new Set<Instance>();

  constructor(private readonly shapes: Shapes) {}

  has(object: Instance): boolean {
    return this.objects.has(object);
  }

  add(object: Instance): void {
    this.objects.add(object);
  }

  /** An orphan is deleted with no event, so its object may still be held when a new one takes its key. */
  inserted(object: Instance): void {
    for (const other of this.objects)
      if (other !== object && this.rowOf(other) === this.rowOf(object)) this.delete(other);
    this.add(object);
  }

  delete(object: Instance): void {
    this.objects.delete(object);
  }

  clear(): void {
    this.objects.clear();
  }

  all(): Instance[] {
    return [...this.objects];
  }

  /** The object already held for the same row as `candidate`, or else `candidate`, which is held from now on. */
  intern(candidate: Instance): Instance {
    // TypeORM sets and clears keys as it writes, so an index by key would go stale.
    const row = this.rowOf(candidate);
    const held = this.all().find((object) => this.rowOf(object) === row);
    if (!held) this.add(candidate);
    return held ?? candidate;
  }

  private rowOf(object: Instance): string {
    return `${this.shapes.of(object).table} ${JSON.stringify(keyOf(this.shapes, object))}`;
  }
}
