/** The loader strategies, which a mapping's settings may choose. */

import type { Layout } from '../../../../scenario/layout.js';

export type Strategy = 'joined' | 'selectin';

export function chosenStrategy({ settings = [] }: Layout): Strategy | undefined {
  if (settings.includes('joined-loads')) return 'joined';
  return settings.includes('separate-loads') ? 'selectin' : undefined;
}

/** With no setting, it follows the manual's advice under "What Kind of Loading to Use?". */
export function eagerStrategy(layout: Layout, many: boolean): Strategy {
  return chosenStrategy(layout) ?? (many ? 'selectin' : 'joined');
}
