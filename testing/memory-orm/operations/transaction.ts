/** Commit, rollback and nested blocks: Jakarta Persistence 3.2, section 3.4.3. */
import { LABEL } from '../../../scenario/layout.js';
import type { Context } from '../context.js';
import { pick, select } from '../database/writes.js';
import { DatabaseError } from '../errors.js';
import { type Deletion, flush } from '../flush/flush.js';
import { send } from '../flush/statements.js';
import { keyAs } from '../keys.js';

export class Transaction {
  /** A rollback brings their rows back, and so makes these objects detached and no longer new. */
  private deletions: Deletion[] = [];
  /** How many deletions came before each open block. */
  private blocks: number[] = [];
  private hasFlushed = false;

  constructor(private readonly context: Context) {}

  get isInBlock(): boolean {
    return this.blocks.length > 0;
  }

  flush(sql: string[]): void {
    const sent = sql.length;
    this.deletions.push(...flush(this.context, sql));
    if (this.context.fault === 'second-flush-rewrites' && this.hasFlushed && sql.length === sent)
      this.rewrite(sql);
    this.hasFlushed = true;
  }

  commit(): void {
    this.context.engine.commit();
    for (const entity of this.context.entities()) entity.locks.clear();
    this.deletions = [];
    this.blocks = [];
  }

  rollback(): void {
    if (this.context.fault === 'rollback-commits') this.commit();
    this.undo();
  }

  begin(sql: string[]): void {
    this.flush(sql);
    this.context.engine.savepoint();
    this.blocks.push(this.deletions.length);
  }

  end(sql: string[]): void {
    this.flush(sql);
    this.context.engine.releaseSavepoint();
    this.blocks.pop();
  }

  rollbackBlock(): void {
    const { engine, fault } = this.context;
    if (fault === 'block-rollback-ignored') engine.releaseSavepoint();
    else engine.rollbackToSavepoint();
    this.detachAll(this.blocks.pop() ?? 0);
  }

  /** After a failure. */
  abandon(): void {
    try {
      if (this.context.fault === 'no-rollback') this.commit();
    } catch (error) {
      // A deferred constraint refuses even a faulty ORM's commit.
      if (!(error instanceof DatabaseError)) throw error;
    }
    this.undo();
  }

  private undo(): void {
    this.context.engine.rollback();
    this.blocks = [];
    this.detachAll(0);
  }

  private detachAll(lastingDeletions: number): void {
    this.context.clear();
    for (const { entity, key } of this.deletions.splice(lastingDeletions).reverse()) {
      entity.state = 'detached';
      entity.stored = true;
      entity.key = key;
    }
  }

  private rewrite(sql: string[]): void {
    for (const { type, key } of this.context.managed()) {
      const where = keyAs(type.keyColumns, key);
      for (const row of select(this.context.engine.rows, type.rootTable, where)) {
        send(this.context, { kind: 'update', table: type.rootTable, where, values: pick(row, [LABEL]) }, sql);
      }
    }
  }
}
