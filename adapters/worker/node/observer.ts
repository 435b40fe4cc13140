/** The steps that read, and what each of them saw. */
import type { Played, WorkerStep } from '../protocol.js';
import type { OrmContext } from './adapter.js';
import type { Names } from './names.js';
import { fieldsOf, type Instance, relationsOf, type Shapes } from './shapes.js';
import type { Values } from './values/values.js';

export type Observation = Omit<Played['sightings'][number], 'step'>;
type Paths = Pick<Extract<WorkerStep, { op: 'load' }>, 'with' | 'eager'>;

/** Serves one step. */
export class Observer {
  private readonly followed = new Map<string, Instance[]>();

  constructor(
    private readonly context: OrmContext,
    private readonly shapes: Shapes,
    private readonly values: Values,
    private readonly names: Names,
    private readonly report: (observation: Observation) => void,
  ) {}

  async results(entity: string, results: Instance[], paths: Paths): Promise<void> {
    this.report(this.observation('', entity, results));
    this.bind(results);
    for (const result of results) await this.walk(result, paths);
  }

  /** The paths of `with` go first, so that a relation that was asked for is never taken for an eager one. */
  async walk(root: Instance, { with: asked = [], eager = [] }: Paths): Promise<void> {
    for (const path of asked) await this.walkPath(root, path, false);
    for (const path of eager) await this.walkPath(root, path, true);
  }

  inspect(name: string): void {
    const object = this.names.get(name);
    // An object that has been blanked must not pass for a reference.
    if (this.isReference(object) && !this.names.labelled.has(object)) return;
    const shape = this.shapes.of(object);
    for (const property of fieldsOf(shape)) {
      const value = this.shapes.read(object, property);
      const isLeftOut = value === undefined || this.shapes.placeOf(shape.name, property).length > 1;
      if (isLeftOut && this.names.partial.has(object)) continue;
      const text = this.values.text(this.shapes.field(shape.name, property), value);
      this.report({ object: name, property, members: text === null ? [] : [text] });
    }
    for (const { property } of relationsOf(shape)) {
      const members = this.context.peek(object, property);
      if (members) this.report(this.observation(name, property, members, (member) => this.heldName(member)));
    }
  }

  returnedKey(name: string, key: unknown): void {
    const members = key === undefined || key === null ? [] : [String(key)];
    this.report({ object: name, property: 'id', members });
  }

  private async walkPath(root: Instance, path: string, eager: boolean): Promise<void> {
    let holders = new Set([root]);
    for (const property of path.split('.')) {
      const reached: Instance[] = [];
      for (const holder of holders) reached.push(...(await this.follow(holder, property, eager)));
      holders = new Set(reached);
    }
  }

  private async follow(holder: Instance, property: string, eager: boolean): Promise<Instance[]> {
    const object = this.nameOf(holder);
    const seen = this.followed.get(`${object}.${property}`);
    if (seen) return seen;
    // An eager relation that the ORM left out is reported as empty. It is then loaded for the later steps' sake.
    const missed = eager && this.context.peek(holder, property) === undefined;
    const members = await this.context.follow(holder, property);
    this.followed.set(`${object}.${property}`, members);
    this.report(this.observation(object, property, missed ? [] : members));
    this.bind(members);
    return members;
  }

  private bind(objects: Instance[]): void {
    for (const object of objects) {
      this.names.bind(this.nameOf(object), object);
      this.names.partial.delete(object);
    }
  }

  private observation(
    object: string,
    property: string,
    members: Instance[],
    name = this.nameOf.bind(this),
  ): Observation {
    const twins = members.filter((member) => this.names.isTwin(name(member), member)).map(name);
    return { object, property, members: members.map(name), ...(twins.length > 0 && { twins }) };
  }

  /** A row that has lost its label is named as the harness names it when it reads the tables. */
  private nameOf(object: Instance): string {
    return object.label ?? `#${this.values.keyText(this.context.keyOf(object))}`;
  }

  private heldName(object: Instance): string {
    return this.isReference(object) ? (this.names.nameOf(object) ?? '?') : this.nameOf(object);
  }

  /** An ORM may count a reference as loaded once it has flushed it, though it never read the row. */
  private isReference(object: Instance): boolean {
    return !this.context.isLoaded(object) || object.label === undefined;
  }
}
