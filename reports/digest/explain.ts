/** The parts of a finding's explanation that several renderers word alike. */
import type { Finding } from '../results.js';

export function reasonLines({ reasons }: Finding): string[] {
  return [...new Set(reasons.map(({ step, text }) => (step === null ? text : `Step ${step + 1}: ${text}`)))];
}

export function momentOf({ step, scenario }: Finding): string {
  return step < scenario.steps.length ? `step ${step + 1}` : 'the checks after the last step';
}

/** For a fault that shows in the objects, and not in the tables. */
export function sightingText({ seen }: Finding): string | undefined {
  if (!seen) return undefined;
  const subject = seen.object ? `${seen.object}.${seen.property}` : `The query for ${seen.property}`;
  if (seen.twin) return `${subject} holds a second object for ${seen.twin}.`;
  return `${subject} gives [${seen.actual.join(', ')}], where [${seen.expected.join(', ')}] is expected.`;
}
