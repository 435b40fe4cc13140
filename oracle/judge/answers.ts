/** Names what an ORM did where no rule decides. */
import type { Failure } from '../observation.js';
import { type Answer, losesData, QUESTIONS, type QuestionId } from '../questions.js';
import type { Judgement } from '../verdict.js';

export interface Evidence {
  failure: Failure | undefined;
  wasStored: boolean;
  isStored: boolean;
  asSuggested: boolean;
  unchanged: boolean;
}

export function answerTo(question: QuestionId, evidence: Evidence): Answer {
  if (evidence.failure) return evidence.failure.kind === 'crash' ? 'crashes' : 'rejects';
  if (QUESTIONS[question].about === 'tables') {
    if (evidence.asSuggested) return 'stores-objects';
    return evidence.unchanged ? 'stores-nothing' : 'stores-otherwise';
  }
  if (evidence.wasStored) return evidence.isStored ? 'keeps-row' : 'deletes-row';
  return evidence.isStored ? 'inserts-row' : 'skips-row';
}

export function unspecified(
  question: QuestionId,
  answer: Answer,
  failure?: Failure,
  isCertain = true,
): Judgement {
  const { text } = QUESTIONS[question];
  return {
    verdict: 'unspecified',
    question,
    text,
    answer,
    losesData: isCertain && losesData(question, answer),
    ...(failure && { message: failure.message }),
  };
}
