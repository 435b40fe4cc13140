/** Collection listeners. They only watch and report, so an exported test has none. */

import type { Journal } from '../../worker/node/adapter.js';
import { relationsOf, type Shapes } from '../../worker/node/shapes.js';
import type { Collection, UnitOfWork } from './api.js';

export class Listeners {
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
