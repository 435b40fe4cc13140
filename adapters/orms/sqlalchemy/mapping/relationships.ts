/** Each `relationship()`, with its options. Defaults, and joins that SQLAlchemy can infer, are left out. */

import { childAndParent, type End, type Property } from '../../../../scenario/ends.js';
import type { Cascade } from '../../../../scenario/format.js';
import type { EndLayout, RelationLayout } from '../../../../scenario/layout.js';
import { allOf, call, list, text } from '../python/syntax.js';
import { edgeOf } from './cycles.js';
import { eagerStrategy } from './loading.js';
import type { Printing } from './printing.js';

type Storage<Kind> = Extract<RelationLayout['storage'], { kind: Kind }>;

const CASCADES: Record<Cascade, string> = {
  persist: 'save-update',
  merge: 'merge',
  remove: 'delete',
  refresh: 'refresh-expire',
  detach: 'expunge',
};

export function relationshipLine(printing: Printing, end: Property): string {
  const { opposite, target, property, many } = end;
  const options = [
    ...joinOptions(printing, end),
    ...(opposite.property === null ? [] : [`back_populates=${text(printing.attribute(opposite.property))}`]),
    `cascade=${text(cascadeOf(end))}`,
    // The order of members decides the order of cascades, so it is not left to the query plan.
    ...(many ? [lazily('order_by', printing.keyOf(target))] : []),
    ...(end.fetch === 'eager' ? [`lazy=${text(eagerStrategy(printing.layout, many))}`] : []),
  ];
  return call(`${printing.attribute(property)}: Mapped[${typeOf(printing, end)}] = relationship`, ...options);
}

function typeOf(printing: Printing, end: Property): string {
  const { relation, many } = end;
  const target = text(printing.className(end.target));
  if (many) return `${end.collection === 'set' ? 'set' : 'list'}[${target}]`;
  return relation.required && end.side === 'owner' ? target : `Optional[${target}]`;
}

function cascadeOf({ cascade, orphanRemoval }: EndLayout): string {
  const names = [
    ...cascade.map((name) => CASCADES[name]),
    ...(orphanRemoval ? ['delete', 'delete-orphan'] : []),
  ];
  return [...new Set(names)].join(', ') || 'none';
}

/** A lambda, since in a string the name of a table would hide `remote` or `foreign`. */
function lazily(option: string, columns: string[]): string {
  return `${option}=lambda: ${columns.length === 1 ? columns[0] : list(columns)}`;
}

function joining(option: string, left: string[], right: string[]): string {
  return `${option}=lambda: ${allOf(left.map((column, index) => `${column} == ${right[index]}`))}`;
}

function flags(options: Record<string, boolean>): string[] {
  return Object.entries(options).flatMap(([name, isSet]) => (isSet ? `${name}=True` : []));
}

function joinOptions(printing: Printing, end: Property): string[] {
  const { storage } = end.relation;
  switch (storage.kind) {
    case 'column':
      return [
        ...(end.relation.sharesPart ? bySharedPart : byColumns)(printing, end, storage),
        ...keyFlags(printing, end),
      ];
    case 'table':
      return byLinkTable(printing, end, storage);
    case 'match':
      return byMatch(printing, end, storage);
  }
}

function byColumns(printing: Printing, end: Property, storage: Storage<'column'>): string[] {
  const { relation, holdsKey: isChild } = end;
  const [child, parent] = childAndParent(relation);
  const columns = printing.columnsOf(child.entity, storage.columns);
  const key = relation.references
    ? [`${printing.className(parent.entity)}.${printing.attribute(relation.references.field)}`]
    : printing.keyOf(parent.entity);
  const [from, to] = edgeOf(printing, relation);
  const inColumns = printing.layout.relations.filter((other) => other.storage.kind === 'column');
  const parallel = inColumns.filter(
    (other) => `${edgeOf(printing, other).toSorted()}` === `${[from, to].sort()}`,
  );
  // The tables of a joined hierarchy have foreign keys of their own between them.
  const isInJoined = from === to && printing.entity(from).inheritance === 'joined';
  return [
    ...(isInJoined ? [joining('primaryjoin', key, columns)] : []),
    ...(isInJoined || parallel.length > 1 ? [lazily('foreign_keys', columns)] : []),
    ...(isInJoined || (from === to && isChild) ? [lazily('remote_side', isChild ? key : columns)] : []),
  ];
}

/** As under "Overlapping Foreign Keys": the join has both columns, and the relation writes only the first. */
function bySharedPart(printing: Printing, end: Property, storage: Storage<'column'>): string[] {
  const [child, parent] = childAndParent(end.relation);
  const key = printing.keyOf(parent.entity);
  const columns = printing
    .columnsOf(child.entity, storage.columns)
    .map((column, index) => (index === 0 ? `foreign(${column})` : column));
  const [own, theirs] = end.holdsKey ? [columns, key] : [key, columns];
  return [
    joining(
      'primaryjoin',
      own,
      theirs.map((column) => `remote(${column})`),
    ),
  ];
}

function keyFlags(printing: Printing, end: Property): string[] {
  const { relation, holdsKey: isChild } = end;
  return flags({
    viewonly: relation.readOnly,
    // It goes on both ends, as `backref` puts it: an end without it still orders the two rows.
    post_update: printing.cycleBreakers.includes(relation),
    single_parent: isChild && end.orphanRemoval,
    passive_deletes: !isChild && relation.onDelete !== 'no-action',
  });
}

function byLinkTable(printing: Printing, end: Property, storage: Storage<'table'>): string[] {
  const table = printing.linkTable(storage.table);
  const join = (option: string, to: End): string => {
    const columns = to.side === 'owner' ? storage.ownerColumns : storage.inverseColumns;
    return joining(
      option,
      printing.keyOf(to.entity),
      columns.map((column) => `${table}.c.${column}`),
    );
  };
  const isAmbiguous = printing.root(end.entity).name === printing.root(end.target).name;
  return [
    `secondary=${table}`,
    ...(isAmbiguous ? [join('primaryjoin', end), join('secondaryjoin', end.opposite)] : []),
    ...flags({ single_parent: end.orphanRemoval }),
  ];
}

function byMatch(printing: Printing, end: Property, storage: Storage<'match'>): string[] {
  const [own, theirs] = [end, end.opposite].map(({ entity }) => {
    const field = printing.entity(entity).fields.find(({ column }) => column === storage.column);
    return `${printing.className(entity)}.${printing.attribute(field?.name ?? storage.column)}`;
  });
  return [`primaryjoin=lambda: ${own} == remote(foreign(${theirs}))`, 'viewonly=True'];
}
