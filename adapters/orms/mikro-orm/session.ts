import type { StepOf } from '../../../scenario/format.js';
import type { EntityManager } from './api.js';

interface Level {
  transaction: object;
  /** Lets a call of `em.transactional` return, or makes it throw. */
  leave?(rollback: boolean): Promise<void>;
}

const ABORT = new Error('The block is rolled back');

/** The current `EntityManager` of a case, with its open transaction and savepoints. */
export class Session {
  em: EntityManager;
  /** A detached object still loads through its old fork, which must not wait for the transaction's connection. */
  private readonly forks: EntityManager[] = [];
  /** The transaction, and then one savepoint for each block. */
  private readonly levels: Level[] = [];

  constructor(private readonly fork: () => EntityManager) {
    this.em = this.newFork();
  }

  async open(): Promise<void> {
    if (this.levels.length === 0) await this.enter();
  }

  async flush(): Promise<void> {
    await this.open();
    await this.em.flush();
  }

  commit(): Promise<void> {
    return this.levels.length === 0 ? this.em.flush() : this.end(false);
  }

  async begin(fork: StepOf<'begin'>['fork']): Promise<void> {
    await this.flush();
    await (fork ? this.enterFork(fork === 'fresh') : this.enter());
  }

  async end(rollback: boolean): Promise<void> {
    const leave = this.levels.at(-1)?.leave;
    if (!leave) await (rollback ? this.em.rollback() : this.em.commit());
    // A forked block is over even if its flush fails.
    this.levels.pop();
    try {
      await leave?.(rollback);
      // The manual asks for a new fork after a rollback.
      if (rollback) this.em = this.newFork();
    } finally {
      this.share();
    }
  }

  async reset(): Promise<void> {
    while (this.levels.length > 0) await this.end(true);
    this.em = this.newFork();
  }

  private async enter(): Promise<void> {
    const ctx = this.levels.at(-1)?.transaction;
    await this.em.begin(ctx ? { ctx } : {});
    this.levels.push({ transaction: this.em.getTransactionContext() });
    this.share();
  }

  /** The callback waits while the steps of the block are played on its `EntityManager`. */
  private async enterFork(clear: boolean): Promise<void> {
    const outer = this.em;
    let finish: (rollback: boolean) => void;
    let call: Promise<void>;
    this.em = await new Promise<EntityManager>((entered, failed) => {
      const work = (inner: EntityManager): Promise<void> =>
        new Promise((resolve, reject) => {
          finish = (rollback) => (rollback ? reject(ABORT) : resolve());
          entered(inner);
        });
      call = outer.transactional(work, { clear });
      call.catch(failed);
    });
    this.forks.push(this.em);
    this.levels.push({
      transaction: this.em.getTransactionContext(),
      leave: async (rollback) => {
        this.em = outer;
        finish(rollback);
        await call.catch((error) => {
          if (error !== ABORT) throw error;
        });
      },
    });
  }

  private share(): void {
    for (const fork of this.forks) fork.setTransactionContext(this.levels.at(-1)?.transaction);
  }

  private newFork(): EntityManager {
    const fork = this.fork();
    this.forks.push(fork);
    return fork;
  }
}
