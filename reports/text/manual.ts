/** What a finding says beside its rule. */
import type { Source } from '../../oracle/profile/profile.js';
import type { Finding } from '../results/format.js';

export function manualNotes({ documented, disputed }: Finding): { text: string; source: Source }[] {
  const remedy = documented?.liftedBy ? ` ${documented.liftedBy} lifts it.` : '';
  return [
    ...(documented
      ? [{ text: `The manual documents this limit, so it is no bug.${remedy}`, source: documented }]
      : []),
    ...(disputed ? [{ text: 'Disputed: the manual can be read to permit this.', source: disputed }] : []),
  ];
}

/** What is expected where no rows are. */
export function withoutRows({ mayRefuse }: Finding): string {
  return mayRefuse ? 'The flush succeeds, or is refused cleanly.' : 'The flush fails, and stores nothing.';
}
