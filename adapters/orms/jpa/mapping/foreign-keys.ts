/** Tells a provider, and the schema that it generates, of each foreign key's action and timing. */

import type { Property } from '../../../../scenario/ends.js';
import type { RelationLayout } from '../../../../scenario/layout.js';
import { plain } from '../../../identifiers.js';
import { quoted } from '../../../repro/given-sql.js';
import { annotation, literal } from '../java/syntax.js';
import type { Printing } from './printing.js';

const OPENJPA_ACTIONS = { 'no-action': undefined, cascade: 'CASCADE', 'set-null': 'NULL' };
const SQL_ACTIONS = { 'no-action': '', cascade: ' on delete cascade', 'set-null': ' on delete set null' };

function hibernateAction({ vendor }: Printing, { onDelete }: RelationLayout): string | undefined {
  if (onDelete === 'cascade') return 'CASCADE';
  return onDelete === 'set-null' && vendor.since('6.2.0') ? 'SET_NULL' : undefined;
}

/** The provider's own annotations. */
export function foreignKeyAnnotations(printing: Printing, { relation, side, many }: Property): string[] {
  const owning = side === 'owner';
  const { storage, onDelete, deferred, kind } = relation;
  if (storage.kind === 'match' && printing.vendor.name === 'openjpa')
    return [annotation('ElementForeignKey', { enabled: 'false' })];
  if (storage.kind !== 'column') return [];
  switch (printing.vendor.name) {
    case 'hibernate': {
      const action = owning && hibernateAction(printing, relation);
      return action ? [annotation('OnDelete', { action: `OnDeleteAction.${action}` })] : [];
    }
    case 'eclipselink':
      return onDelete === 'cascade' && owning === (kind === 'one-to-many') ? ['@CascadeOnDelete'] : [];
    case 'openjpa': {
      const action = OPENJPA_ACTIONS[onDelete];
      const elements = { deleteAction: action && `ForeignKeyAction.${action}`, deferred: deferred && 'true' };
      return owning ? [annotation(many ? 'ElementForeignKey' : 'ForeignKey', elements)] : [];
    }
  }
}

/** Whether the key needs more than the provider's own annotations put into its schema. */
function isUndeclared(printing: Printing, relation: RelationLayout): boolean {
  const { onDelete, deferred } = relation;
  if (printing.vendor.name === 'openjpa') return false;
  if (deferred) return true;
  if (onDelete === 'no-action') return false;
  // EclipseLink's annotation does not always reach its schema, for instance from a subtype.
  return printing.vendor.name === 'eclipselink' || !hibernateAction(printing, relation);
}

/** The standard `@ForeignKey` that spells the key out, where that is needed. */
export function foreignKeyDefinition(printing: Printing, relation: RelationLayout): string | undefined {
  const { mapping, vendor } = printing;
  const { storage } = relation;
  if (storage.kind !== 'column') return undefined;
  // EclipseLink generates no key for a table of which one is spelt out.
  const peers = mapping.layout.relations.filter(
    (other) => other.storage.kind === 'column' && other.storage.table === storage.table,
  );
  const isEclipseLink = vendor.name === 'eclipselink';
  if (!(isEclipseLink ? peers : [relation]).some((other) => isUndeclared(printing, other))) return undefined;
  return annotation('ForeignKey', {
    name: literal(`fk_${mapping.layout.relations.indexOf(relation) + 1}`),
    foreignKeyDefinition: literal(foreignKeySql(printing, relation, storage.columns)),
  });
}

export function foreignKeySql(printing: Printing, relation: RelationLayout, ownColumns: string[]): string {
  const { database, mapping, vendor } = printing;
  const { kind, owner, inverse, onDelete, deferred, references } = relation;
  const { entity } = kind === 'one-to-many' ? owner : inverse;
  const target = vendor.name === 'eclipselink' ? mapping.root(entity) : mapping.entity(entity);
  const columns = ownColumns.map(plain).join(', ');
  const keys = (references ? [references.column] : target.keyColumns.map(({ name }) => name))
    .map(plain)
    .join(', ');
  const table = quoted(database, target.table);
  const rules = `${SQL_ACTIONS[onDelete]}${deferred ? ' deferrable initially deferred' : ''}`;
  return `foreign key (${columns}) references ${table} (${keys})${rules}`;
}
