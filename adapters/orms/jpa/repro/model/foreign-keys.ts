/** Tells a provider, and the schema that it generates, of each foreign key's action and timing. */
import type { RelationLayout } from '../../../../../scenario/layout.js';
import { quoted } from '../../../../repro/given-sql.js';
import { identifier } from '../java/names.js';
import { annotation, literal } from '../java/syntax.js';
import type { Subject } from '../subject.js';
import type { Association } from './navigation.js';

const OPENJPA_ACTIONS = { 'no-action': undefined, cascade: 'CASCADE', 'set-null': 'NULL' };
const SQL_ACTIONS = { 'no-action': '', cascade: ' on delete cascade', 'set-null': ' on delete set null' };

function hibernateAction({ vendor }: Subject, { onDelete }: RelationLayout): string | undefined {
  if (onDelete === 'cascade') return 'CASCADE';
  return onDelete === 'set-null' && vendor.since('6.2.0') ? 'SET_NULL' : undefined;
}

/** The provider's own annotations. */
export function foreignKeyAnnotations(subject: Subject, { relation, owning, many }: Association): string[] {
  const { storage, onDelete, deferred, kind } = relation;
  if (storage.kind === 'match' && subject.vendor.name === 'openjpa')
    return [annotation('ElementForeignKey', { enabled: 'false' })];
  if (storage.kind !== 'column') return [];
  switch (subject.vendor.name) {
    case 'hibernate': {
      const action = owning && hibernateAction(subject, relation);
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
function isUndeclared(subject: Subject, relation: RelationLayout): boolean {
  const { onDelete, deferred } = relation;
  if (subject.vendor.name === 'openjpa') return false;
  if (deferred) return true;
  if (onDelete === 'no-action') return false;
  // EclipseLink's annotation does not always reach its schema, for instance from a subtype.
  return subject.vendor.name === 'eclipselink' || !hibernateAction(subject, relation);
}

/** The standard `@ForeignKey` that spells the key out, where that is needed. */
export function foreignKeyDefinition(subject: Subject, relation: RelationLayout): string | undefined {
  const { plan, mapping, vendor } = subject;
  const { storage, kind, owner, inverse, onDelete, deferred } = relation;
  if (storage.kind !== 'column') return undefined;
  // EclipseLink generates no key for a table of which one is spelt out.
  const peers = plan.layout.relations.filter(
    (other) => other.storage.kind === 'column' && other.storage.table === storage.table,
  );
  const isEclipseLink = vendor.name === 'eclipselink';
  if (!(isEclipseLink ? peers : [relation]).some((other) => isUndeclared(subject, other))) return undefined;
  const { entity } = kind === 'one-to-many' ? owner : inverse;
  const target = isEclipseLink ? mapping.root(entity) : mapping.entity(entity);
  const columns = storage.columns.map(identifier).join(', ');
  const keys = target.keyColumns.map(({ name }) => identifier(name)).join(', ');
  const table = quoted(plan.database, identifier(target.table));
  const rules = `${SQL_ACTIONS[onDelete]}${deferred ? ' deferrable initially deferred' : ''}`;
  return annotation('ForeignKey', {
    name: literal(`fk_${plan.layout.relations.indexOf(relation) + 1}`),
    foreignKeyDefinition: literal(`foreign key (${columns}) references ${table} (${keys})${rules}`),
  });
}
