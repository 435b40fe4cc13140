import type { Entity } from './entity.js';
import { UsageError } from './errors.js';
import type { Fault } from './faults.js';

/** The application's variables. */
export class Names {
  constructor(
    private readonly fault: Fault | undefined,
    private readonly bound = new Map<string, Entity>(),
  ) {}

  /** For a block, whose own bindings end with it. */
  copy(): Names {
    return new Names(this.fault, new Map(this.bound));
  }

  bind(name: string, entity: Entity): void {
    this.bound.set(name, entity);
  }

  get(name: string): Entity {
    const entity = this.bound.get(name);
    if (entity) return entity;
    // A faulty ORM may be the reason why a load did not reach the object.
    const Unbound = this.fault ? ReferenceError : UsageError;
    throw new Unbound(`no object is named ${name}`);
  }

  /** Reading the label of an unloaded reference would load it. */
  shown(entity: Entity): string {
    if (entity.initialised) return entity.label;
    return [...this.bound].find(([, other]) => other === entity)?.[0] ?? '?';
  }
}
