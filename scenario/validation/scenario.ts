/** Checks that the names in a well-formed scenario mean something, whichever ORM plays it. */

import { unknownName } from '../../input/input-error.js';
import type { Path, Problem } from '../../input/problem.js';
import { breachOf } from '../constraints.js';
import { isDirect, rowsIn } from '../direct-writes.js';
import { partsOf } from '../embedded.js';
import { type Entity, lookUp, type Model, type Property } from '../ends.js';
import type { DirectStep, Scenario, Step, StepOf, Value, Values } from '../format.js';
import { givenGraph, type Link, linkedTo, linkOf, namesIn } from '../graph.js';
import { modelOf } from '../layout-of.js';
import { eagerPaths } from '../paths.js';
import { commits } from '../step-names.js';
import { isChosen } from '../storage/keys.js';
import { isSupplied } from '../supplied.js';
import { directWriteProblem } from './direct-writes.js';
import { MAX_VISITS, sizeProblems } from './limits.js';
import { mappingProblems } from './mapping.js';
import { optionProblem } from './step-options.js';
import { mutationProblem, valueProblem } from './typed-values.js';

export function problemsOf(scenario: Scenario): Problem[] {
  const excess = sizeProblems(scenario);
  if (excess.length > 0) return excess;
  const problems = mappingProblems(scenario.mapping);
  if (problems.length > 0) return problems;
  try {
    new Checker(modelOf(scenario.mapping)).check(scenario);
    return [];
  } catch (error) {
    if (error instanceof Stop) return [error.problem];
    throw error;
  }
}

/** One wrong name makes the later steps meaningless, so checking ends at the first. */
class Stop {
  constructor(readonly problem: Problem) {}
}

function fail(path: Path, message: string): never {
  throw new Stop({ path, message });
}

class Checker {
  private readonly objects = new Map<string, Entity>();
  private readonly usable = new Set<string>();
  /** Every link that has existed so far. What a load really reaches depends on the ORM. */
  private links: Link[] = [];
  /** The row that each alias stands for. */
  private readonly aliases = new Map<string, string>();
  private readonly keys = new Set<string>();
  private blocks = 0;
  private visits = 0;

  constructor(private readonly model: Model) {}

  check(scenario: Scenario): void {
    const given = Object.entries(scenario.given ?? {});
    for (const [name, row] of given) {
      this.objects.set(name, this.entity(row.entity, ['given', name, 'entity']));
      this.usable.add(name);
      this.key(name, row.key, ['given', name, 'key']);
    }
    for (const [name, row] of given) this.values(name, row.values, ['given', name, 'values']);
    const graph = givenGraph(this.model, scenario.given);
    const breach = breachOf(this.model, graph);
    if (breach) fail(['given', ...breach.objects.slice(0, 1)], breach.text);
    this.links = graph.links;
    this.usable.clear();
    for (const [index, step] of scenario.steps.entries()) this.step(step, ['steps', index]);
  }

  private step(step: Step, at: Path): void {
    if (step.op === 'query') {
      const { name: wanted } = this.entity(step.entity, [...at, 'entity']);
      const results = [...this.objects].filter(
        ([name, { lineage }]) => lineage.includes(wanted) && !this.aliases.has(name),
      );
      this.load(
        wanted,
        results.map(([name]) => name),
        step.with,
        at,
      );
      return;
    }
    if (!('object' in step)) {
      this.transaction(step, at);
      if (isDirect(step)) this.directWrite(step, at);
      if (step.op === 'interfere') this.options(step, this.object(step.row, [...at, 'row'], false), at);
      return;
    }
    const objectAt = [...at, 'object'];
    if (step.op === 'new') {
      this.declare(step.object, this.entity(step.entity, [...at, 'entity']), objectAt);
      this.key(step.object, step.key, [...at, 'key']);
      if (step.reuses !== undefined) this.reuse(step, [...at, 'reuses']);
      this.values(step.object, step.values, [...at, 'values']);
    }
    if ((step.op === 'load' || step.op === 'reference') && this.aliases.has(step.object)) {
      fail(objectAt, `"${step.object}" is an alias. Load "${this.aliases.get(step.object)}"`);
    }
    if (
      step.op === 'new' ||
      step.op === 'load' ||
      step.op === 'reference' ||
      (step.op === 'patch' && step.preload)
    )
      this.usable.add(step.object);
    const entity = this.object(step.object, objectAt);
    this.options(step, entity, at);
    if (step.op === 'patch') this.values(step.object, step.values, [...at, 'values']);
    if (step.op === 'load') this.load(entity.name, [step.object], step.with, at);
    if (step.op === 'alias') {
      this.declare(step.as, entity, [...at, 'as']);
      this.usable.add(step.as);
      this.aliases.set(step.as, this.row(step.object));
    }
    if (step.op === 'embed') this.embed(step, entity, at);
    else if (step.op === 'mutate') this.mutate(step, entity, at);
    else if ('property' in step) this.edit(step, entity, at);
  }

  private reuse({ object, key, reuses = '' }: StepOf<'new'>, at: Path): void {
    const [own, old] = [lookUp(this.objects, object), this.object(reuses, at, false)];
    if (!isChosen(own) || key !== undefined || old.root !== own.root || reuses === object)
      fail(
        at,
        'a key is reused from another object of the same hierarchy, where the harness chooses it and no "key" is given',
      );
  }

  private options(step: Step, entity: Entity, at: Path): void {
    const problem = optionProblem(step, entity);
    if (problem) fail([...at, ...problem.path], problem.message);
  }

  /** It goes by keys, so the rows that it names need not be loaded. */
  private directWrite(step: DirectStep, at: Path): void {
    const entity = this.entity(step.entity, [...at, 'entity']);
    const rows = rowsIn(step);
    for (const [name] of rows) {
      const rowAt = [...at, 'rows', ...(step.op === 'delete' ? [] : [name])];
      if (step.op === 'insert' || (step.op === 'upsert' && !this.objects.has(name)))
        this.declare(name, entity, rowAt);
      const own = this.object(name, rowAt, false);
      if (own !== entity) fail(rowAt, `${name} is of ${own.name}, and not of ${entity.name}`);
      if (step.op === 'upsert') this.usable.add(name);
    }
    for (const [name, values] of rows) this.values(name, values, [...at, 'rows', name], false);
    const problem = directWriteProblem(step, entity);
    if (problem) fail([...at, ...problem.path], problem.message);
  }

  private embed({ object, property, values }: StepOf<'embed'>, entity: Entity, at: Path): void {
    const known = entity.embedded.map(({ path }) => path.join('.'));
    if (!known.includes(property))
      fail([...at, 'property'], unknownName(`embedded value of ${entity.name}`, property, known));
    const parts = partsOf(entity, property);
    const stranger = Object.keys(values ?? {}).find((name) => !parts.includes(name));
    if (stranger) fail([...at, 'values', stranger], unknownName(`part of ${property}`, stranger, parts));
    this.values(object, values ?? {}, [...at, 'values']);
  }

  private mutate(step: StepOf<'mutate'>, { name, fields }: Entity, at: Path): void {
    const field =
      fields.find((one) => one.name === step.property) ??
      fail(
        [...at, 'property'],
        unknownName(
          `field of ${name}`,
          step.property,
          fields.map((one) => one.name),
        ),
      );
    if (isSupplied(field))
      fail([...at, 'property'], `the value of ${name}.${field.name} is supplied, and no step edits it`);
    const problem = mutationProblem(`${name}.${step.property}`, field, step);
    if (problem) fail(at, problem);
  }

  private transaction(step: Step, at: Path): void {
    if (step.op === 'flush' && step.implicit && !commits(step))
      fail(at, 'an implicit flush is that of a commit');
    if (step.op === 'begin') this.blocks += 1;
    if (step.op === 'end' && this.blocks-- === 0) fail(at, 'no block has begun');
    if (this.blocks > 0 && (commits(step) || step.op === 'rollback' || step.op === 'reopen')) {
      fail(at, 'a block is still open. Add an end step before this one');
    }
  }

  private declare(name: string, entity: Entity, at: Path): void {
    if (this.objects.has(name)) fail(at, `the name "${name}" is taken`);
    this.objects.set(name, entity);
  }

  private row(name: string): string {
    return this.aliases.get(name) ?? name;
  }

  private key(name: string, key: number | undefined, at: Path): void {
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

  private load(entity: string, roots: string[], paths: string[] | undefined, at: Path): void {
    for (const root of roots) this.usable.add(root);
    for (const [index, path] of (paths ?? []).entries())
      this.walk(entity, roots, path, [...at, 'with', index]);
    for (const path of eagerPaths(this.model, entity, paths)) this.walk(entity, roots, path, at);
  }

  private edit(
    step: Exclude<Extract<Step, { property: string }>, StepOf<'embed' | 'mutate'>>,
    entity: Entity,
    at: Path,
  ): void {
    const propertyAt = [...at, 'property'];
    const where = `${entity.name}.${step.property}`;
    const holdsValues = entity.collections.some(({ name }) => name === step.property);
    if (step.op === 'set') {
      if (holdsValues || entity.properties.get(step.property)?.many) {
        fail(propertyAt, `${where} is a collection. Use add, drop or replace`);
      }
      this.value(step.object, step.property, step.value, propertyAt, [...at, 'value'], !step.byKey);
      return;
    }
    const members =
      'member' in step
        ? [step.member, ...('to' in step ? [step.to] : [])]
        : namesIn('members' in step ? step.members : null);
    const membersAt = [...at, 'member' in step ? 'member' : 'members'];
    if (holdsValues) {
      if (step.op === 'iterate' && step.each === 'unlink') fail([...at, 'each'], 'a value has no other side');
      if (step.op === 'share') this.shareValues(step, entity, at);
      this.value(step.object, step.property, members, propertyAt, membersAt);
      return;
    }
    const end = this.collection(entity, step.property, propertyAt);
    if (step.op === 'edit') fail(propertyAt, `${where} holds objects. Use set on the member`);
    if (step.op === 'iterate' && step.each === 'unlink' && (end.opposite.many || !end.opposite.property)) {
      fail([...at, 'each'], `the members of ${where} have no to-one that points back`);
    }
    this.members(step.object, end, members, membersAt);
    if (step.op === 'share') this.share(step, end, at);
  }

  private shareValues(step: StepOf<'share'>, entity: Entity, at: Path): void {
    const from = this.object(step.from, [...at, 'from']);
    const own = entity.collections.find(({ name }) => name === step.property);
    const other = from.collections.find(({ name }) => name === (step.fromProperty ?? step.property));
    if (own?.kind !== other?.kind || own?.of !== other?.of)
      fail([...at, 'from'], 'that is no collection of the same kind of values');
  }

  private share(step: StepOf<'share'>, end: Property, at: Path): void {
    const from = this.object(step.from, [...at, 'from']);
    const source = this.collection(from, step.fromProperty ?? step.property, [...at, 'from']);
    if (source.target !== end.target || source.collection !== end.collection) {
      fail(
        [...at, 'from'],
        `that is a ${source.collection} of ${source.target}, not a ${end.collection} of ${end.target}`,
      );
    }
    this.visit(1, at);
    for (const member of new Set(linkedTo(this.links, this.row(step.from), source))) {
      this.links.push(linkOf(end, this.row(step.object), member));
    }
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
  private visit(holders: number, at: Path): void {
    this.visits += (holders + 1) * (this.links.length + 100);
    if (this.visits > MAX_VISITS) fail(at, 'up to here, the steps follow more links than the limit allows');
  }

  private values(object: string, values: Values | undefined, at: Path, isHeld = true): void {
    for (const [property, value] of Object.entries(values ?? {})) {
      this.value(object, property, value, [...at, property], [...at, property], isHeld);
    }
  }

  private value(
    object: string,
    property: string,
    value: Value,
    propertyAt: Path,
    at: Path,
    isHeld = true,
  ): void {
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

  private members(holder: string, end: Property, names: string[], at: Path, isHeld = true): void {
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

  private collection(entity: Entity, property: string, at: Path): Property {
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
  private object(name: string, at: Path, isHeld = true): Entity {
    const entity = this.objects.get(name) ?? fail(at, unknownName('object', name, [...this.objects.keys()]));
    if (!isHeld && this.aliases.has(name))
      fail(at, `"${name}" is an alias. Name the row "${this.row(name)}"`);
    if (isHeld && !this.usable.has(name))
      fail(at, `no earlier step loads "${name}". Add a load or reference step`);
    return entity;
  }

  private entity(name: string, at: Path): Entity {
    const { entities } = this.model;
    return entities.get(name) ?? fail(at, unknownName('entity', name, [...entities.keys()]));
  }
}
