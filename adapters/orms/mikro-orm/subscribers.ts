/** A mapping's callbacks and collection listeners, as event subscribers. */

import type { Journal } from '../../worker/node/adapter.js';
import type { Instance } from '../../worker/node/shapes.js';
import { callbacksOf, relationsOf, type Shapes } from '../../worker/node/shapes.js';
import type { Collection, Core, Subscriber, UnitOfWork } from './api.js';
import { newObject } from './new-object.js';

export function subscribersOf(core: Core, shapes: Shapes, journal: Journal): Subscriber[] {
  const subscribers: Subscriber[] = [];
  if (shapes.all.some(({ callbacks }) => callbacks.length > 0)) subscribers.push(new Callbacks(core, shapes));
  if (shapes.all.some(({ relations }) => relations.some(({ listener }) => listener)))
    subscribers.push(new Listeners(shapes, journal));
  return subscribers;
}

class Callbacks implements Subscriber {
  constructor(
    private readonly core: Core,
    private readonly shapes: Shapes,
  ) {}

  /** The manual forbids new entities in `beforeCreate`, and makes one for an inserted row in this way. */
  onFlush({ uow }: { uow: UnitOfWork }): void {
    const inserts = uow.getChangeSets().filter(({ type }) => type === 'create');
    for (const holder of new Set(inserts.map(({ entity }) => entity))) this.addChildren(holder, uow);
  }

  beforeDelete({ entity }: { entity: Instance }): void {
    for (const { property: name, opposite } of callbacksOf(this.shapes.of(entity), 'leave-parent')) {
      const siblings = (entity[name] as Instance | null | undefined)?.[opposite.property ?? ''];
      // A collection that is not loaded holds no member to take out, and would throw.
      if (siblings instanceof this.core.Collection && siblings.isInitialized()) siblings.remove(entity);
    }
  }

  private addChildren(holder: Instance, uow: UnitOfWork): void {
    for (const { property: name, opposite } of callbacksOf(this.shapes.of(holder), 'add-child')) {
      const child = newObject(this.core, this.shapes.named(opposite.entity), `${holder.label}Child`, null);
      (holder[name] as Collection).add(child);
      child[opposite.property ?? ''] = holder;
      uow.computeChangeSet(child);
      this.addChildren(child, uow);
    }
  }
}

class Listeners implements Subscriber {
  private updated: Collection[] = [];

  constructor(
    private readonly shapes: Shapes,
    private readonly journal: Journal,
  ) {}

  onFlush({ uow }: { uow: UnitOfWork }): void {
    this.updated = uow.getCollectionUpdates().filter((collection) => this.isWatched(collection));
    this.tell('before update');
  }

  afterFlush(): void {
    this.tell('after update');
  }

  private isWatched(collection: Collection): boolean {
    const { owner } = collection;
    return relationsOf(this.shapes.of(owner)).some(
      ({ property, listener }) => listener && owner[property] === collection,
    );
  }

  private tell(moment: string): void {
    for (const collection of this.updated) {
      const labels = collection.getSnapshot()?.map(({ label }) => label ?? '?');
      this.journal.note(`${moment}: ${labels?.sort().join(', ') ?? 'unknown'}`);
    }
  }
}
