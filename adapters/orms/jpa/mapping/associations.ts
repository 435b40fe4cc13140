/** Writes one end of a relation. */
import type { Property } from '../../../../scenario/ends.js';
import { POSITION, type RelationLayout } from '../../../../scenario/layout.js';
import { annotation, array, literal } from '../java/syntax.js';
import { type Attribute, collectionOf } from './class-source.js';
import { foreignKeyColumns, joinColumns, named } from './columns.js';
import { foreignKeyAnnotations, foreignKeyDefinition } from './foreign-keys.js';
import type { Printing } from './printing.js';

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
  return {
    property: end.property,
    ...(end.many ? collectionOf(end.collection, target) : { type: target }),
    annotations: [
      multiplicity(printing, end),
      ...(end.side === 'owner' ? [storageOf(printing, end.relation)] : []),
      ...(end.side === 'owner' && end.collection === 'list' ? [ORDER_COLUMN] : []),
      ...foreignKeyAnnotations(printing, end),
    ],
  };
}

function multiplicity({ names }: Printing, end: Property): string {
  const { relation, many, fetch, cascade } = end;
  const owning = end.side === 'owner';
  return annotation(MULTIPLICITIES[relation.kind][owning ? 0 : 1], {
    mappedBy: !owning && literal(names.field(relation.owner.property)),
    fetch: (!many || fetch === 'eager') && `FetchType.${fetch.toUpperCase()}`,
    optional: owning && !many && relation.required && 'false',
    cascade: cascade.length > 0 && array(cascade.map((type) => `CascadeType.${type.toUpperCase()}`)),
    orphanRemoval: end.orphanRemoval && 'true',
  });
}

function storageOf(printing: Printing, relation: RelationLayout): string {
  const { storage, kind } = relation;
  const owner = printing.mapping.entity(relation.owner.entity);
  const inverse = printing.mapping.entity(relation.inverse.entity);
  switch (storage.kind) {
    case 'column':
      return foreignKeyColumns(storage.columns, kind === 'one-to-many' ? owner : inverse, {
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
