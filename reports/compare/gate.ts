/** Whether a comparison passes. */
import type { Change, Comparison, Comparisons } from './format.js';

/** The regressions and changes that nobody has accepted. One that its exported tests do not show stops no build. */
export function unacceptedOf({ comparisons }: Pick<Comparisons, 'comparisons'>): Change[] {
  return comparisons.flatMap(({ changes }) =>
    changes.filter(
      ({ kind, accepted, confirmation }) =>
        kind !== 'fix' && !accepted && confirmation?.status !== 'unconfirmed',
    ),
  );
}

/** Why it cannot vouch for the cases that it was asked to compare. */
export function troubleIn({ failure, errors, cases, outcomes, unsupported }: Comparison): string | undefined {
  const none = cases > 0 && cases === outcomes.unsupported;
  return (
    failure ??
    errors[0]?.message ??
    (none ? `no case could be compared: ${unsupported[0]?.reason}` : undefined)
  );
}
