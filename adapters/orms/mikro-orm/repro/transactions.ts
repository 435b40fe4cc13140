/** The calls with which ../session.ts forks, flushes and nests, for a depth that is known beforehand. */
import { isDirect } from '../../../../scenario/direct-writes.js';
import type { Scope } from '../../../repro/node/scope.js';
import type { Script } from '../../../repro/node/script.js';
import { block } from '../../../repro/node/source.js';
import type { PlanStep, PlanStepOf } from '../../../repro/plan.js';

type Fork = PlanStepOf<'begin'>['fork'];

const KEEP_OUTER = 'outer.push(em.getTransactionContext());';

const ABORT = `const abort = new Error('roll back');

function unlessAborted(error: unknown) {
  if (error !== abort) throw error;
}`;

export class Transactions {
  /** The transaction and its blocks, each with its kind of fork if it has one. */
  private readonly levels: Fork[] = [];
  private aborts = false;
  private isReplaced = false;
  private readonly nests: boolean;
  readonly isExplicit: boolean;

  constructor(
    private readonly steps: PlanStep[],
    private readonly script: Script,
    private readonly scope: Scope,
  ) {
    this.nests = steps.some(({ op }) => op === 'begin');
    this.isExplicit = steps.some(opensTransaction);
  }

  get isOpen(): boolean {
    return this.levels.length > 0;
  }

  opening(): string[] {
    const fork = `${this.isReplaced ? 'let' : 'const'} em = ${this.fork()};`;
    if (!this.isExplicit) return [fork];
    const rollBack = this.nests
      ? [
          block('while (em.isInTransaction())', [
            'await em.rollback();',
            'em.setTransactionContext(outer.pop());',
          ]),
        ]
      : ['if (em.isInTransaction()) await em.rollback();'];
    return [
      fork,
      ...(this.nests ? ['const outer: unknown[] = [];'] : []),
      block('const rollBack = async () =>', rollBack, ';'),
      'onTestFinished(rollBack);',
      '',
    ];
  }

  helpers(): string[] {
    return this.aborts ? [ABORT] : [];
  }

  open(): void {
    if (this.isOpen) return;
    this.script.add('await em.begin();');
    this.levels.push(undefined);
  }

  flush(commit: boolean): void {
    if (!commit) this.open();
    if (commit && this.isOpen) this.end(false);
    else this.script.add('await em.flush();');
  }

  begin(fork: Fork): void {
    this.flush(false);
    if (fork) this.script.enter('await em.transactional(async (em) => {');
    else this.script.add(KEEP_OUTER, 'await em.begin({ ctx: outer.at(-1) });');
    this.levels.push(fork);
  }

  end(rollback: boolean): void {
    const fork = this.levels.pop();
    if (fork) this.leaveFork(fork, rollback);
    else this.script.add(rollback ? 'await em.rollback();' : 'await em.commit();');
    if (fork && !rollback) return;
    if (fork) this.script.add(KEEP_OUTER);
    if (rollback) this.replace();
    if (this.isOpen) this.script.add('em.setTransactionContext(outer.pop());');
  }

  reset(): void {
    if (!this.isOpen) this.replace();
    while (this.isOpen) this.end(true);
  }

  /** A callback cannot stay open. Its rollback leaves the objects as they are, for the checks. */
  finish(): void {
    for (const fork of this.levels.toReversed()) if (fork) this.leaveFork(fork, true);
  }

  private leaveFork(fork: Fork, rollback: boolean): void {
    this.aborts ||= rollback;
    if (rollback) this.script.add('throw abort;');
    this.script.leave(
      `}${fork === 'fresh' ? ', { clear: true }' : ''})${rollback ? '.catch(unlessAborted)' : ''};`,
    );
  }

  private replace(): void {
    this.isReplaced = true;
    this.script.add(`em = ${this.fork()};`);
  }

  private fork(): string {
    if (!loadsAmidEdits(this.steps)) return 'orm.em.fork()';
    return `orm.em.fork({ flushMode: ${this.scope.imported('FlushMode')}.COMMIT })`;
  }
}

function opensTransaction(step: PlanStep): boolean {
  if (step.op === 'flush') return step.commit === false || !!step.implicit;
  if (step.op === 'lock') return step.mode === 'pessimistic';
  return isDirect(step) || ['begin', 'query', 'interfere'].includes(step.op);
}

/** Only then could the default flush mode make a read flush. */
function loadsAmidEdits(steps: PlanStep[]): boolean {
  let isEdited = false;
  for (const { op } of steps) {
    if (isEdited && (op === 'load' || op === 'refresh')) return true;
    if (op === 'reopen' || op === 'rollback') isEdited = false;
    else isEdited ||= !['load', 'query', 'reference', 'alias'].includes(op);
  }
  return false;
}
