/** Each `relationship()`, with the worker's options. Defaults, and joins that SQLAlchemy can infer, are left out. */
import type { Cascade } from '../../../../../scenario/format.js';
import type { EndLayout, RelationLayout } from '../../../../../scenario/layout.js';
import { type Edge, reaches } from '../../../../../scenario/reachability.js';
import { allOf, call, list, text } from '../python/syntax.js';
import { childAndParent, type Side, type Subject } from '../subject.js';

type Storage<Kind> = Extract<RelationLayout['storage'], { kind: Kind }>;

const CASCADES: Record<Cascade, string> = {
  persist: 'save-update',
  merge: 'merge',
  remove: 'delete',
  refresh: 'refresh-expire',
  detach: 'expunge',
};

export function relationshipLine(subject: Subject, side: Side): string {
  const { end, other, property, many } = side;
  const options = [
    ...joinOptions(subject, side),
    ...(other.property === null ? [] : [`back_populates=${text(subject.attribute(other.property))}`]),
    `cascade=${text(cascadeOf(end))}`,
    ...(many && mayHoldSeveral(subject, other.entity)
      ? [lazily('order_by', subject.keyOf(other.entity))]
      : []),
    ...(end.fetch === 'eager' ? [`lazy=${text(many ? 'selectin' : 'joined')}`] : []),
  ];
  return call(`${subject.attribute(property)}: Mapped[${typeOf(subject, side)}] = relationship`, ...options);
}

function typeOf(subject: Subject, { relation, end, other, many }: Side): string {
  const target = text(subject.className(other.entity));
  if (many) return `${end.collection === 'set' ? 'set' : 'list'}[${target}]`;
  return relation.required && end === relation.owner ? target : `Optional[${target}]`;
}

function cascadeOf({ cascade, orphanRemoval }: EndLayout): string {
  const names = [
    ...cascade.map((name) => CASCADES[name]),
    ...(orphanRemoval ? ['delete', 'delete-orphan'] : []),
  ];
  return [...new Set(names)].join(', ') || 'none';
}

function mayHoldSeveral(subject: Subject, entity: string): boolean {
  const root = subject.rootOf(entity);
  const objects = Object.values(subject.plan.entities).filter((other) => subject.rootOf(other) === root);
  return objects.length > 1 || subject.layout.entities.some(({ callbacks }) => callbacks.length > 0);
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

function joinOptions(subject: Subject, side: Side): string[] {
  const { storage } = side.relation;
  switch (storage.kind) {
    case 'column':
      return byColumns(subject, side, storage);
    case 'table':
      return byLinkTable(subject, side, storage);
    case 'match':
      return byMatch(subject, side, storage);
  }
}

function byColumns(subject: Subject, { relation, end }: Side, storage: Storage<'column'>): string[] {
  const [child, parent] = childAndParent(relation);
  const [columns, key] = [subject.columnsOf(child.entity, storage.columns), subject.keyOf(parent.entity)];
  const [from, to] = edgeOf(subject, relation);
  const inColumns = subject.layout.relations.filter((other) => other.storage.kind === 'column');
  const parallel = inColumns.filter(
    (other) => `${edgeOf(subject, other).toSorted()}` === `${[from, to].sort()}`,
  );
  // The tables of a joined hierarchy have foreign keys of their own between them.
  const isInJoined = from === to && subject.entity(from).inheritance === 'joined';
  const written = inColumns.filter(({ readOnly }) => !readOnly).map((other) => edgeOf(subject, other));
  const isOnCycle = from === to || reaches(written, to, from);
  const isChild = end === child;
  return [
    ...(isInJoined ? [joining('primaryjoin', key, columns)] : []),
    ...(isInJoined || parallel.length > 1 ? [lazily('foreign_keys', columns)] : []),
    ...(isInJoined || (from === to && isChild) ? [lazily('remote_side', isChild ? key : columns)] : []),
    ...flags({
      viewonly: relation.readOnly,
      post_update: !relation.readOnly && !relation.required && isOnCycle,
      single_parent: isChild && end.orphanRemoval,
      passive_deletes: !isChild && relation.onDelete !== 'no-action',
    }),
  ];
}

/** A hierarchy counts as one, since the unit of work sorts by base mapper. */
function edgeOf(subject: Subject, relation: RelationLayout): Edge {
  const [child, parent] = childAndParent(relation);
  return [subject.rootOf(child.entity), subject.rootOf(parent.entity)];
}

function byLinkTable(subject: Subject, { relation, end, other }: Side, storage: Storage<'table'>): string[] {
  const table = subject.linkTable(storage.table);
  const join = (option: string, to: EndLayout): string => {
    const columns = to === relation.owner ? storage.ownerColumns : storage.inverseColumns;
    return joining(
      option,
      subject.keyOf(to.entity),
      columns.map((column) => `${table}.c.${column}`),
    );
  };
  const isAmbiguous = subject.rootOf(end.entity) === subject.rootOf(other.entity);
  return [
    `secondary=${table}`,
    ...(isAmbiguous ? [join('primaryjoin', end), join('secondaryjoin', other)] : []),
    ...flags({ single_parent: end.orphanRemoval }),
  ];
}

function byMatch(subject: Subject, { end, other }: Side, storage: Storage<'match'>): string[] {
  const [own, theirs] = [end, other].map(({ entity }) => {
    const field = subject.entity(entity).fields.find(({ column }) => column === storage.column);
    return `${subject.className(entity)}.${subject.attribute(field?.name ?? storage.column)}`;
  });
  return [`primaryjoin=lambda: ${own} == remote(foreign(${theirs}))`, 'viewonly=True'];
}
