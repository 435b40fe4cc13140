/** The parts of a finding's explanation that several renderers word alike. */
import { accountOf } from '../../oracle/sameness/account.js';
import { titleOf } from '../defects/title.js';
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

/** For a fault that shows in the objects or the versions, and not in the rows. */
export function observationTexts({ seen, rule }: Finding): { expected: string; actual: string } | undefined {
  if (!seen) return undefined;
  const { object, property, twin } = seen;
  const subject = object ? `${object}.${property}` : `The query for ${property}`;
  if (twin)
    return {
      expected: `${subject} holds the object that was loaded for ${twin} before.`,
      actual: `${subject} holds a second object for ${twin}.`,
    };
  const say = (members: string[]): string =>
    rule === 'version'
      ? `The version of ${object} is ${members[0]}.`
      : `${subject} gives [${members.join(', ')}].`;
  return { expected: say(seen.expected), actual: say(seen.actual) };
}

export function observationText(finding: Finding): string | undefined {
  const texts = observationTexts(finding);
  return texts && `${texts.actual} Expected: ${texts.expected}`;
}

/** The title that a finding would have as a defect of its own. */
export function headlineOf(finding: Finding): string {
  return titleOf(accountOf(finding));
}

/** A generated scenario is named after its finding, which says nothing new. */
export function ownName({ id, scenario }: Finding): string | undefined {
  return scenario.name === id ? undefined : scenario.name;
}
