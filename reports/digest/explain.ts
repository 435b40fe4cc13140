/** The parts of a finding's explanation that several renderers word alike. */
import type { Finding } from '../results/format.js';

export function reasonLines({ reasons }: Finding): string[] {
  return [...new Set(reasons.map(({ step, text }) => (step === null ? text : `Step ${step + 1}: ${text}`)))];
}

export function momentOf({ step, scenario, rule }: Finding): string {
  if (step < scenario.steps.length) return `step ${step + 1}`;
  if (rule === 'atomic-flush') return 'the end, in what was never committed';
  return step === scenario.steps.length
    ? 'a second flush after the last step'
    : 'a look at the objects after the last step, or their reload in a new context';
}

/** For a fault that shows in the objects, and not in the tables. */
export function observationText({ seen }: Finding): string | undefined {
  if (!seen) return undefined;
  const subject = seen.object ? `${seen.object}.${seen.property}` : `The query for ${seen.property}`;
  if (seen.twin) return `${subject} holds a second object for ${seen.twin}.`;
  return `${subject} gives [${seen.actual.join(', ')}], where [${seen.expected.join(', ')}] is expected.`;
}

/** A generated scenario is named after its finding, which says nothing new. */
export function ownName({ id, scenario }: Finding): string | undefined {
  return scenario.name === id ? undefined : scenario.name;
}
