/** What each name of a scenario stands for so far, and whether a value fits the property that it is given to. */
import { unknownName } from '../../input/input-error.js';
import type { Path, Problem } from '../../input/problem.js';
import { type Entity, lookUp, type Model, type Property } from '../ends.js';
import type { Value, Values } from '../format.js';
import { type Link, linkedTo, linkOf, namesIn } from '../graph.js';
import { eagerPaths } from '../paths.js';
import { isChosen } from '../storage/keys.js';
import { isSupplied } from '../supplied.js';
import { MAX_VISITS } from './limits.js';
import { valueProblem } from './typed-values.js';

/** One wrong name makes the later steps meaningless, so checking ends at the first. */
export class Stop {
  constructor(readonly problem: Problem) {}
}

export function fail(path: Path, message: string): never {
  throw new Stop({ path, message });
}

export class Names {
  readonly objects = new Map<string, Entity>();
  readonly usable = new Set<string>();
  /** Every link that has existed so far. What a load really reaches depends on the ORM. */
  links: Link[] = [];
  /** The row that each alias stands for. */
  readonly aliases = new Map<string, string>();
  private readonly keys = new Set<string>();
  private visits = 0;

  constructor(private readonly model: Model) {}

  declare(name: string, entity: Entity, at: Path): void {
    if (this.objects.has(name)) fail(at, `the name "${name}" is taken`);
    this.objects.set(name, entity);
  }

  row(name: string): string {
    return this.aliases.get(name) ?? name;
  }

  key(name: string, key: number | undefined, at: Path): void {
    const entity = lookUp(this.objects, name);
    if (key === undefined) return;
    if (!isChosen(entity))
      fail(
        at,
        `only a key that the harness chooses can be given, and that of ${entity.name} is ${entity.key}`,
      );
    if (this.keys.has(`${entity.root} ${key}`)) fail(at, `another ${entity.name} has the key ${key}`);
    this.keys.add(`${entity.root} ${key}`);
  }

  load(entity: string, roots: string[], paths: string[] | undefined, at: Path): void {
    for (const root of roots) this.usable.add(root);
    for (const [index, path] of (paths ?? []).entries())
      this.walk(entity, roots, path, [...at, 'with', index]);
    for (const path of eagerPaths(this.model, entity, paths)) this.walk(entity, roots, path, at);
  }

  private walk(start: string, roots: string[], path: string, at: Path): void {
    let entity = lookUp(this.model.entities, start);
    let reached = roots;
    for (const property of path.split('.')) {
      const end =
        entity.properties.get(property) ??
        fail(at, unknownName(`relation of ${entity.name}`, property, [...entity.properties.keys()]));
      this.visit(reached.length, at);
      reached = [...new Set(reached.flatMap((holder) => linkedTo(this.links, holder, end)))];
      for (const name of reached) this.usable.add(name);
      entity = lookUp(this.model.entities, end.target);
    }
  }

  /** Steps, rows and links that are each within their limit can still multiply. */
  visit(holders: number, at: Path): void {
    this.visits += (holders + 1) * (this.links.length + 100);
    if (this.visits > MAX_VISITS) fail(at, 'up to here, the steps follow more links than the limit allows');
  }

  values(object: string, values: Values | undefined, at: Path, isHeld = true): void {
    for (const [property, value] of Object.entries(values ?? {})) {
      this.value(object, property, value, [...at, property], [...at, property], isHeld);
    }
  }

  value(object: string, property: string, value: Value, propertyAt: Path, at: Path, isHeld = true): void {
    const entity = lookUp(this.objects, object);
    const fields = entity.fields.map((field) => field.name);
    const values = entity.collections.find(({ name }) => name === property);
    if (values) {
      const isMap = values.kind === 'map';
      if (!Array.isArray(value) || value.some((member) => member.includes('=') !== isMap)) {
        fail(
          at,
          `${entity.name}.${property} takes a list of ${isMap ? 'key=value entries' : 'plain values'}`,
        );
      }
      return;
    }
    const end = entity.properties.get(property);
    if (!end && !fields.includes(property)) {
      const valid = [...fields, ...entity.collections.map(({ name }) => name), ...entity.properties.keys()];
      fail(propertyAt, unknownName(`property of ${entity.name}`, property, valid));
    }
    if (Array.isArray(value) !== (end?.many ?? false)) {
      fail(
        at,
        `${entity.name}.${property} takes ${end?.many ? 'a list of names' : 'one value, not a list. An array is text, such as \'["a"]\''}`,
      );
    }
    if (end) this.members(object, end, namesIn(value), at, isHeld);
    const field = entity.fields.find(({ name }) => name === property);
    if (field && isSupplied(field))
      fail(propertyAt, `the value of ${entity.name}.${property} is supplied, and no scenario gives one`);
    const problem =
      field && typeof value === 'string' && valueProblem(`${entity.name}.${property}`, field, value);
    if (problem) fail(at, problem);
  }

  members(holder: string, end: Property, names: string[], at: Path, isHeld = true): void {
    for (const [index, name] of names.entries()) {
      const entity = this.object(name, at, isHeld);
      if (end.relation.storage.kind === 'match')
        fail(at, `${end.entity}.${end.property} follows from a field, and takes no members`);
      if (!entity.lineage.includes(end.target)) {
        fail(
          at,
          `${end.entity}.${end.property} holds ${end.target} objects, but ${name} is of ${entity.name}`,
        );
      }
      if (names.indexOf(name) !== index) fail(at, `"${name}" is listed twice`);
      this.links.push(linkOf(end, this.row(holder), this.row(name)));
    }
  }

  collection(entity: Entity, property: string, at: Path): Property {
    const end = entity.properties.get(property);
    if (end?.many) return end;
    if (end || entity.fields.some((field) => field.name === property)) {
      fail(at, `${entity.name}.${property} is not a collection. Use set`);
    }
    const valid = [...entity.properties.values()].filter(({ many }) => many).map((other) => other.property);
    valid.push(...entity.collections.map(({ name }) => name));
    return fail(at, unknownName(`collection of ${entity.name}`, property, valid));
  }

  /** `isHeld` is false where the name stands for a row, and for no object in memory. */
  object(name: string, at: Path, isHeld = true): Entity {
    const entity = this.objects.get(name) ?? fail(at, unknownName('object', name, [...this.objects.keys()]));
    if (!isHeld && this.aliases.has(name))
      fail(at, `"${name}" is an alias. Name the row "${this.row(name)}"`);
    if (isHeld && !this.usable.has(name))
      fail(at, `no earlier step loads "${name}". Add a load or reference step`);
    return entity;
  }

  entity(name: string, at: Path): Entity {
    const { entities } = this.model;
    return entities.get(name) ?? fail(at, unknownName('entity', name, [...entities.keys()]));
  }
}
