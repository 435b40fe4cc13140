/** A mapping's settings as MikroORM's options. `property-access` is a matter of the entities. */
import type { Setting } from '../../../scenario/format.js';
import type { Layout } from '../../../scenario/layout.js';
import type { Options } from './api.js';

const OPTIONS: Partial<Record<Setting, Options>> = {
  unbatched: { useBatchInserts: false, useBatchUpdates: false },
  'joined-loads': { loadStrategy: 'joined' },
  'separate-loads': { loadStrategy: 'select-in' },
};

export function settingOptions({ settings = [] }: Layout): Options {
  return Object.assign({}, ...settings.map((setting) => OPTIONS[setting]));
}

/** A query joins what it populates, unless the mapping asks for further queries. */
export function queryStrategy({ settings }: Layout): string {
  return settings?.includes('separate-loads') ? 'select-in' : 'joined';
}
