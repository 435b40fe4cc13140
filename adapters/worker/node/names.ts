import type { Instance } from './shapes.js';

/** The object that each name of a case stands for. */
export class Names {
  private readonly objects = new Map<string, Instance>();
  /** By label, the objects that the current context has had for each row. */
  private readonly given = new Map<string, Set<Instance>>();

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
    this.given.set(label, (this.given.get(label) ?? new Set<Instance>()).add(object));
  }

  /** Names an object that may be a copy from anywhere. */
  alias(name: string, object: Instance): void {
    this.objects.set(name, object);
  }

  isTwin(label: string, object: Instance): boolean {
    return [...(this.given.get(label) ?? [])].some((other) => other !== object);
  }

  /** The names stay with their objects, which are now detached. */
  leaveContext(): void {
    this.given.clear();
  }
}
