import { sortedEntries, sum } from '../../base/collections.js';
import { openingWords } from '../../base/text.js';
import { VERDICTS, type Verdict } from '../../oracle/verdict.js';
import { answerKey, shorter } from '../../reports/results/answers.js';
import type { AnswerCount, TargetResult } from '../../reports/results/format.js';
import type { Trial } from '../targets/lane.js';

/** A failing server can word every error differently. */
const MAX_ERRORS = 20;

const MAX_MESSAGES = 5;

/** Counts the verdicts of one target, in memory that does not grow with the run. */
export class Tally {
  cases = 0;
  readonly verdicts = Object.fromEntries(VERDICTS.map((verdict) => [verdict, 0])) as Record<Verdict, number>;
  private readonly answers = new Map<string, AnswerCount>();
  private readonly unsupported = new Map<string, number>();
  private readonly rules = new Map<string, number>();
  private readonly situations = new Map<string, number>();
  private readonly cost = { writes: 0, fewest: 0 };
  private readonly errors = new Map<string, number>();

  add({ judgement, scenario, trace, rules, situations }: Trial, cases = 1): void {
    for (const rule of rules) this.rules.set(rule, (this.rules.get(rule) ?? 0) + 1);
    for (const name of situations) this.situations.set(name, (this.situations.get(name) ?? 0) + 1);
    if (trace && judgement.verdict === 'conforms') {
      this.cost.writes += sum(trace.snapshots, ({ writes }) => writes.length);
      this.cost.fewest += trace.fewestWrites;
    }
    this.cases += cases;
    this.verdicts[judgement.verdict] += cases;
    if (judgement.verdict === 'unspecified') {
      const { question, text, answer, losesData, dependsOn, message } = judgement;
      const key = answerKey(judgement);
      const count: AnswerCount = this.answers.get(key) ?? {
        question,
        text,
        answer,
        losesData,
        dependsOn,
        messages: [],
        cases: 0,
      };
      this.answers.set(key, count);
      count.cases += cases;
      count.scenario = shorter(count.scenario, scenario);
      const isNew = message && !count.messages.some((known) => openingWords(known) === openingWords(message));
      if (isNew && count.messages.length < MAX_MESSAGES) count.messages.push(message);
    } else if (judgement.verdict === 'unsupported') {
      this.unsupported.set(judgement.reason, (this.unsupported.get(judgement.reason) ?? 0) + cases);
    } else if (judgement.verdict === 'error') {
      this.addError(judgement.message, cases);
    }
  }

  /** Counts as an `error` one case that was added with another verdict. */
  retract(verdict: Verdict, message: string): void {
    this.verdicts[verdict] -= 1;
    this.verdicts.error += 1;
    this.addError(message, 1);
  }

  private addError(message: string, cases: number): void {
    const listed = this.errors.has(message) || this.errors.size < MAX_ERRORS ? message : 'other errors';
    this.errors.set(listed, (this.errors.get(listed) ?? 0) + cases);
  }

  /** These rules and situations are listed even where no case reached them, so that a blind spot shows. */
  summary(
    rules: string[] = [],
    situations: string[] = [],
  ): Pick<TargetResult, 'cases' | 'verdicts' | 'answers' | 'unsupported' | 'errors' | 'reached' | 'cost'> {
    const counted = (listed: string[], counts: Map<string, number>): Record<string, number> =>
      Object.fromEntries(
        sortedEntries(new Map([...listed.map((name): [string, number] => [name, 0]), ...counts])),
      );
    return {
      cases: this.cases,
      verdicts: { ...this.verdicts },
      answers: sortedEntries(this.answers).map(([, answer]) => answer),
      unsupported: sortedEntries(this.unsupported).map(([reason, cases]) => ({ reason, cases })),
      reached: { rules: counted(rules, this.rules), situations: counted(situations, this.situations) },
      cost: { ...this.cost },
      errors: [...this.errors].map(([message, cases]) => ({ message, cases })),
    };
  }
}
