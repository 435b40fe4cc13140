import { findingId } from '../../oracle/sameness/signature.js';
import type { Judgement } from '../../oracle/verdict.js';
import { answerText } from '../../reports/text/wording.js';

/** The finding's id, the answer to the open question, or the reason. */
export function detailOf(judgement: Judgement): string {
  switch (judgement.verdict) {
    case 'conforms':
      return '';
    case 'violation':
    case 'limitation':
      return findingId(judgement);
    case 'unspecified':
      return answerText(judgement);
    case 'unsupported':
      return judgement.reason;
    case 'error':
      return judgement.message;
  }
}
