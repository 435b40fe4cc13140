/** Counts of the answers to open questions. */
import { groupBy, sortedEntries, sum } from '../../base/collections.js';
import type { Scenario } from '../../scenario/format.js';
import type { AnswerCount } from './format.js';

export function answerKey({
  question,
  answer,
  dependsOn,
  losesData,
}: Omit<AnswerCount, 'messages' | 'cases'>): string {
  return `${question} ${answer} ${dependsOn}${losesData ? ' loses' : ''}`;
}

/** The choice does not depend on the order in which the two came, so shards agree with the whole run. */
export function shorter(one: Scenario | undefined, other: Scenario | undefined): Scenario | undefined {
  if (!one || !other) return one ?? other;
  const rank = ({ steps, given = {} }: Scenario): number => steps.length + Object.keys(given).length;
  const order =
    rank(one) - rank(other) || (JSON.stringify(one.steps) <= JSON.stringify(other.steps) ? -1 : 1);
  return order < 0 ? one : other;
}

export function joinedAnswers(answers: AnswerCount[]): AnswerCount[] {
  return sortedEntries(groupBy(answers, answerKey)).map(([, same]) => ({
    ...(same[0] as AnswerCount),
    cases: sum(same, ({ cases }) => cases),
    scenario: same.map(({ scenario }) => scenario).reduce(shorter),
  }));
}
