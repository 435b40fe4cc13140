/** The calls with which ../session.ts forks, flushes and nests, for a depth that is known beforehand. */
import { isDirect } from '../../../../scenario/direct-writes.js';
import type { Scope } from '../../../repro/node/scope.js';
import type { Script } from '../../../repro/node/script.js';
import { block } from '../../../repro/node/source.js';
import type { PlanStep } from '../../../repro/plan.js';

export class Transactions {
  private depth = 0;
  private isReplaced = false;
  private readonly nests: boolean;
  readonly isExplicit: boolean;

  constructor(
    private readonly steps: PlanStep[],
    private readonly script: Script,
    private readonly scope: Scope,
  ) {
    this.nests = steps.some(({ op }) => op === 'begin');
    this.isExplicit =
      this.nests ||
      steps.some(
        (step) => step.op === 'query' || isDirect(step) || (step.op === 'flush' && step.commit === false),
      );
  }

  get isOpen(): boolean {
    return this.depth > 0;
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

  open(): void {
    if (this.isOpen) return;
    this.script.add('await em.begin();');
    this.depth = 1;
  }

  flush(commit: boolean): void {
    if (!commit) this.open();
    if (commit && this.isOpen) this.end(false);
    else this.script.add('await em.flush();');
  }

  begin(): void {
    this.flush(false);
    this.script.add('outer.push(em.getTransactionContext());', 'await em.begin({ ctx: outer.at(-1) });');
    this.depth += 1;
  }

  end(rollback: boolean): void {
    this.script.add(rollback ? 'await em.rollback();' : 'await em.commit();');
    this.depth -= 1;
    if (rollback) this.replace();
    if (this.isOpen) this.script.add('em.setTransactionContext(outer.pop());');
  }

  reset(): void {
    if (!this.isOpen) this.replace();
    while (this.isOpen) this.end(true);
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
