/** A plan with its mapping indexed, and the identifiers of all that it names. */
import { InputError } from '../../../../input/input-error.js';
import type { EndLayout, EntityLayout, Layout, RelationLayout } from '../../../../scenario/layout.js';
import { schemaOf } from '../../../../scenario/storage/schema.js';
import type { Plan } from '../../../repro/plan.js';
import { newScopes, plain } from './python/identifiers.js';

/** One end of a relation, seen from its holder. */
export interface Side {
  relation: RelationLayout;
  end: EndLayout;
  other: EndLayout;
  property: string;
  many: boolean;
}

export class Subject {
  readonly layout: Layout;
  readonly sides: Side[];
  readonly testName: string;
  private readonly scopes = newScopes();

  constructor(readonly plan: Plan) {
    this.layout = plan.layout;
    this.sides = plan.layout.relations.flatMap(sidesOf);
    checkExpressible(plan.layout);
    const { tables, sequences } = schemaOf(plan.layout, { linkRowsCascade: false });
    for (const { name } of tables.flatMap((table) => [table, ...table.columns])) plain(name);
    for (const name of sequences) plain(name);

    // Those that come first keep their own spelling.
    for (const { name } of plan.layout.entities) this.className(name);
    for (const { storage } of plan.layout.relations)
      if (storage.kind === 'table') this.linkTable(storage.table);
    for (const side of this.sides) if (side.end.listener) this.listener(side);
    const slug = plan.title.toLowerCase().match(/[a-z0-9]+/g) ?? ['scenario'];
    this.testName = this.scopes.module.of('test', ['test', ...slug].join('_').slice(0, 80));
    for (const { name } of plan.layout.entities.flatMap(({ fields }) => fields)) this.attribute(name);
    for (const { property } of this.sides) this.attribute(property);
    for (const name of Object.keys(plan.entities)) this.variable(name);
  }

  className(entity: string): string {
    return this.scopes.module.of('class', entity);
  }

  linkTable(table: string): string {
    return this.scopes.module.of('table', table);
  }

  listener({ end, property }: Side): string {
    return this.scopes.module.of('listener', `print_${end.entity}_${property}`.toLowerCase());
  }

  attribute(property: string): string {
    return this.scopes.attributes.of('property', property);
  }

  /** For a column that is no field: a key, a foreign key, the label, the version or the discriminator. */
  columnAttribute(column: string): string {
    return this.scopes.attributes.of('column', column);
  }

  variable(object: string): string {
    return this.scopes.variables.of('object', object);
  }

  savepoint(depth: number): string {
    return this.scopes.variables.of('savepoint', depth > 1 ? `savepoint_${depth}` : 'savepoint');
  }

  /** `Cup.tray_id` for each column. */
  columnsOf(entity: string, columns: string[]): string[] {
    return columns.map((column) => `${this.className(entity)}.${this.columnAttribute(column)}`);
  }

  keyOf(entity: string): string[] {
    return this.columnsOf(entity, this.keyColumns(entity));
  }

  keyColumns(entity: string): string[] {
    return this.entity(entity).keyColumns.map(({ name }) => name);
  }

  entity(name: string): EntityLayout {
    const entity = this.layout.entities.find((candidate) => candidate.name === name);
    if (!entity) throw new InputError(`the mapping has no entity ${JSON.stringify(name)}`);
    return entity;
  }

  /** An entity and its bases, the root last. */
  lineage(name: string): string[] {
    const { base } = this.entity(name);
    return base === null ? [name] : [name, ...this.lineage(base)];
  }

  rootOf(name: string): string {
    return this.lineage(name).at(-1) ?? name;
  }

  /**
   * Undefined for a field. It searches the whole hierarchy, in which no two properties share a name, since a load
   * reaches an object through a relation to its base.
   */
  side(entity: string, property: string): Side | undefined {
    const root = this.rootOf(entity);
    return this.sides.find((side) => side.property === property && this.rootOf(side.end.entity) === root);
  }

  relationSide(entity: string, property: string): Side {
    const side = this.side(entity, property);
    if (!side) throw new InputError(`${entity} has no relation ${JSON.stringify(property)}`);
    return side;
  }

  entityOf(object: string): string {
    const entity = Object.hasOwn(this.plan.entities, object) ? this.plan.entities[object] : undefined;
    if (entity === undefined) throw new InputError(`no object is named ${JSON.stringify(object)}`);
    return entity;
  }
}

/** Of a relation that is stored in columns: the end that has them, and the end that they point at. */
export function childAndParent({ kind, owner, inverse }: RelationLayout): [EndLayout, EndLayout] {
  return kind === 'one-to-many' ? [inverse, owner] : [owner, inverse];
}

function sidesOf(relation: RelationLayout): Side[] {
  const { kind, owner, inverse } = relation;
  const own = { relation, end: owner, other: inverse, property: owner.property, many: kind.endsWith('many') };
  if (inverse.property === null) return [own];
  return [
    own,
    { relation, end: inverse, other: owner, property: inverse.property, many: kind.startsWith('many') },
  ];
}

/** The profile rules these out. To map them as something else would be to test something else. */
function checkExpressible({ entities, relations }: Layout): void {
  if (entities.some(({ collections }) => collections.length > 0))
    throw new InputError('SQLAlchemy has no collections of values');
  if (entities.some(({ readOnly }) => readOnly)) throw new InputError('SQLAlchemy has no read-only entities');
  if (relations.some(({ owner }) => owner.collection === 'list'))
    throw new InputError('SQLAlchemy stores no order in a link table');
}
