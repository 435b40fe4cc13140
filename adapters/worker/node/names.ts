import type { Instance } from './shapes.js';

/** The object that each name of a case stands for. */
export class Names {
  private objects = new Map<string, Instance>();
  /** By label, the objects that the current context has had for each row. */
  private given = new Map<string, Set<Instance>>();
  /** For each open block that has a fresh context, what the context around it had. */
  private readonly blocks: ({ objects: Names['objects']; given: Names['given'] } | undefined)[] = [];
  /** The objects whose last load left fields out. */
  readonly partial = new WeakSet<Instance>();

  /** The objects that had their label when they were named. */
  readonly labelled = new WeakSet<Instance>();

  get(name: string): Instance {
    const object = this.objects.get(name);
    if (!object) throw new Error(`No object is named "${name}"`);
    return object;
  }

  nameOf(object: Instance): string | undefined {
    return [...this.objects].find(([, bound]) => bound === object)?.[0];
  }

  /** Names an object that came from the context. */
  bind(label: string, object: Instance): void {
    this.objects.set(label, object);
    if (object.label !== undefined) this.labelled.add(object);
    this.given.set(label, (this.given.get(label) ?? new Set<Instance>()).add(object));
  }

  /** Names an object that may be a copy from anywhere. */
  alias(name: string, object: Instance): void {
    this.objects.set(name, object);
  }

  isTwin(label: string, object: Instance): boolean {
    return [...(this.given.get(label) ?? [])].some((other) => other !== object);
  }

  enterBlock(isFresh: boolean): void {
    this.blocks.push(isFresh ? { objects: new Map(this.objects), given: this.given } : undefined);
    if (isFresh) this.given = new Map();
  }

  /** A name that only the block had keeps its object, from which a later load may have to take the key. */
  leaveBlock(): void {
    const outer = this.blocks.pop();
    if (!outer) return;
    this.objects = new Map([...this.objects, ...outer.objects]);
    this.given = outer.given;
  }

  /** The names stay with their objects, which are now detached. */
  leaveContext(): void {
    this.given.clear();
    for (const outer of this.blocks) outer?.given.clear();
  }
}
