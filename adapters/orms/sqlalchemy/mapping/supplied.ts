/** The values that the database supplies, as options of their columns. */

import type { EntityLayout, FieldLayout } from '../../../../scenario/layout.js';
import { GENERATED_SUFFIX } from '../../../../scenario/supplied.js';
import { inexpressible } from '../../../navigation.js';
import { quoted } from '../../../repro/given-sql.js';
import { call, text } from '../python/syntax.js';
import type { Printing } from './printing.js';
import { isMySql } from './types.js';

/** MySQL wants a default as precise as its column. */
export function now({ database }: Printing): string {
  return isMySql(database) ? 'func.now(3)' : 'func.now()';
}

export function isFromDatabase({ default: initial, generatedFrom, stamp }: FieldLayout): boolean {
  return (initial ?? generatedFrom ?? stamp) !== undefined;
}

export function suppliedOptions(printing: Printing, entity: EntityLayout, field: FieldLayout): string[] {
  const { default: initial, generatedFrom, stamp, hook } = field;
  if (stamp === 'deleted') inexpressible('SQLAlchemy', 'a soft delete');
  if (hook === 'upsert') inexpressible('SQLAlchemy', 'a hook before an upsert');
  if (initial !== undefined) return [`server_default=${text(initial)}`];
  if (generatedFrom) return [computed(printing, printing.field(entity.name, generatedFrom))];
  if (!stamp) return [];
  return [`server_default=${now(printing)}`, ...(stamp === 'updated' ? [`onupdate=${now(printing)}`] : [])];
}

function computed({ database }: Printing, source: FieldLayout): string {
  const parts = [quoted(database, source.column), `'${GENERATED_SUFFIX}'`];
  const sql = isMySql(database) ? `concat(${parts.join(', ')})` : parts.join(' || ');
  return call('Computed', text(sql), 'persisted=True');
}
