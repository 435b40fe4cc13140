import type { Finding } from './format.js';

export type Standing = Finding['verdict'] | 'unconfirmed' | 'flaky';

/** What a report calls a finding. One that did not repeat, or that its exported test does not show, accuses nobody. */
export function standingOf({ verdict, flaky, confirmation }: Finding): Standing {
  if (flaky) return 'flaky';
  return confirmation?.status === 'unconfirmed' ? 'unconfirmed' : verdict;
}
