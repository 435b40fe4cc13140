/** Writes one end of a relation. */

import type { Property } from '../../../../scenario/ends.js';
import { KEY_PART, POSITION, type RelationLayout } from '../../../../scenario/layout.js';
import { annotation, array, type Elements, literal } from '../java/syntax.js';
import { constraints } from '../validation.js';
import { type Attribute, collectionOf } from './class-source.js';
import { foreignKeyColumns, joinColumns, named } from './columns.js';
import { foreignKeyAnnotations, foreignKeyDefinition } from './foreign-keys.js';
import { keyShape } from './key-shape.js';
import { hasSetting, type Printing } from './printing.js';
import { isMark } from './supplied.js';

export const ORDER_COLUMN = annotation('OrderColumn', { name: literal(POSITION) });

const NEVER_WRITTEN = { insertable: 'false', updatable: 'false' };

/** From the owner's end, and from the other. */
const MULTIPLICITIES: Record<RelationLayout['kind'], [string, string]> = {
  'many-to-one': ['ManyToOne', 'OneToMany'],
  'one-to-many': ['OneToMany', 'ManyToOne'],
  'one-to-one': ['OneToOne', 'OneToOne'],
  'many-to-many': ['ManyToMany', 'ManyToMany'],
};

export function associationAttribute(printing: Printing, end: Property): Attribute {
  const target = printing.names.entity(end.target);
  const isJoined =
    printing.vendor.name === 'eclipselink' && end.fetch === 'eager' && hasSetting(printing, 'joined-loads');
  return {
    property: end.property,
    ...(end.many ? collectionOf(end.collection, target) : { type: target }),
    annotations: [
      multiplicity(printing, end),
      ...(end.many ? constraints(printing, 'sized') : []),
      ...(end.side === 'owner' ? [storageOf(printing, end.relation)] : []),
      ...(end.side === 'owner' && end.collection === 'list' ? [ORDER_COLUMN] : []),
      ...foreignKeyAnnotations(printing, end),
      ...(isJoined ? ['@JoinFetch(JoinFetchType.OUTER)'] : []),
    ],
  };
}

/** The plain attribute for a to-one's column. Only one of the two may write it. */
export function keyFieldAttributes(printing: Printing, { relation, side, target }: Property): Attribute[] {
  const { keyField, storage } = relation;
  if (!keyField || side !== 'owner' || storage.kind !== 'column') return [];
  const column = annotation('Column', {
    name: named(storage.column),
    // A provider may go by either attribute's account of the column.
    nullable: relation.required && 'false',
    ...(keyField.access === 'read-only' && NEVER_WRITTEN),
  });
  return [{ property: keyField.name, type: keyShape(printing, target).type, annotations: [column] }];
}

function multiplicity({ names, mapping }: Printing, end: Property): string {
  const { relation, many, cascade } = end;
  // Hibernate refuses a lazy to-one whose target may be soft-deleted. Laziness is only a hint.
  const fetch = !many && mapping.root(end.target).fields.some(isMark) ? 'eager' : end.fetch;
  const owning = end.side === 'owner';
  return annotation(MULTIPLICITIES[relation.kind][owning ? 0 : 1], {
    mappedBy: !owning && literal(names.field(relation.owner.property)),
    fetch: (!many || fetch === 'eager') && `FetchType.${fetch.toUpperCase()}`,
    optional: owning && !many && relation.required && 'false',
    cascade: cascade.length > 0 && array(cascade.map((type) => `CascadeType.${type.toUpperCase()}`)),
    orphanRemoval: end.orphanRemoval && 'true',
  });
}

/** The key writes `part`. Hibernate's join columns are all written or none, so there it is a formula. */
function sharedColumns(printing: Printing, relation: RelationLayout, column: string): string {
  const [first] = printing.mapping.entity(relation.inverse.entity).keyColumns;
  const own = annotation('JoinColumn', {
    name: named(column),
    referencedColumnName: named(first?.name ?? ''),
    nullable: relation.required && 'false',
  });
  const part: Elements = { referencedColumnName: named(KEY_PART) };
  if (printing.vendor.name !== 'hibernate')
    return annotation('JoinColumns', {
      value: array([own, annotation('JoinColumn', { name: named(KEY_PART), ...part, ...NEVER_WRITTEN })]),
      foreignKey: foreignKeyDefinition(printing, relation),
    });
  const formula = annotation('JoinFormula', { value: named(KEY_PART), ...part });
  return annotation('JoinColumnsOrFormulas', {
    value: array([{ column: own }, { formula }].map((one) => annotation('JoinColumnOrFormula', one))),
  });
}

function storageOf(printing: Printing, relation: RelationLayout): string {
  const { storage, kind } = relation;
  const owner = printing.mapping.entity(relation.owner.entity);
  const inverse = printing.mapping.entity(relation.inverse.entity);
  switch (storage.kind) {
    case 'column':
      if (relation.sharesPart) return sharedColumns(printing, relation, storage.column);
      return foreignKeyColumns(storage.columns, kind === 'one-to-many' ? owner : inverse, {
        ...(relation.references && { referencedColumnName: named(relation.references.column) }),
        nullable: relation.required && 'false',
        unique: kind === 'one-to-one' && storage.columns.length === 1 && 'true',
        ...(relation.readOnly && NEVER_WRITTEN),
        foreignKey: foreignKeyDefinition(printing, relation),
      });
    case 'table': {
      const unique = kind === 'one-to-many' && storage.inverseColumns.length === 1 && 'true';
      return annotation('JoinTable', {
        name: named(storage.table),
        joinColumns: array(joinColumns(storage.ownerColumns, owner)),
        inverseJoinColumns: array(joinColumns(storage.inverseColumns, inverse, { unique })),
      });
    }
    case 'match':
      return annotation('JoinColumn', {
        name: named(storage.column),
        referencedColumnName: named(storage.column),
        ...NEVER_WRITTEN,
        foreignKey: printing.vendor.name !== 'openjpa' && '@ForeignKey(ConstraintMode.NO_CONSTRAINT)',
      });
  }
}
