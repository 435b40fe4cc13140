/** Checks that the names in a well-formed scenario mean something, whichever ORM plays it. */

import { unknownName } from '../../input/input-error.js';
import type { Path, Problem } from '../../input/problem.js';
import { breachOf } from '../constraints.js';
import { isDirect, rowsIn } from '../direct-writes.js';
import { partsOf } from '../embedded.js';
import { type Entity, lookUp, type Model, type Property } from '../ends.js';
import type { DirectStep, Scenario, Step, StepOf } from '../format.js';
import { givenGraph, linkedTo, linkOf, namesIn } from '../graph.js';
import { modelOf } from '../layout-of.js';
import { commits } from '../step-names.js';
import { isChosen } from '../storage/keys.js';
import { isSupplied } from '../supplied.js';
import { directWriteProblem } from './direct-writes.js';
import { sizeProblems } from './limits.js';
import { mappingProblems } from './mapping.js';
import { fail, Names, Stop } from './names.js';
import { optionProblem } from './step-options.js';
import { mutationProblem } from './typed-values.js';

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

class Checker {
  private readonly names: Names;
  private blocks = 0;

  constructor(private readonly model: Model) {
    this.names = new Names(model);
  }

  check(scenario: Scenario): void {
    const given = Object.entries(scenario.given ?? {});
    for (const [name, row] of given) {
      this.names.objects.set(name, this.names.entity(row.entity, ['given', name, 'entity']));
      this.names.usable.add(name);
      this.names.key(name, row.key, ['given', name, 'key']);
    }
    for (const [name, row] of given) this.names.values(name, row.values, ['given', name, 'values']);
    const graph = givenGraph(this.model, scenario.given);
    const breach = breachOf(this.model, graph);
    if (breach) fail(['given', ...breach.objects.slice(0, 1)], breach.text);
    this.names.links = graph.links;
    this.names.usable.clear();
    for (const [index, step] of scenario.steps.entries()) this.step(step, ['steps', index]);
  }

  private step(step: Step, at: Path): void {
    if (step.op === 'query') {
      const { name: wanted } = this.names.entity(step.entity, [...at, 'entity']);
      const results = [...this.names.objects].filter(
        ([name, { lineage }]) => lineage.includes(wanted) && !this.names.aliases.has(name),
      );
      this.names.load(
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
      if (step.op === 'interfere') this.options(step, this.names.object(step.row, [...at, 'row'], false), at);
      return;
    }
    const objectAt = [...at, 'object'];
    if (step.op === 'new') {
      this.names.declare(step.object, this.names.entity(step.entity, [...at, 'entity']), objectAt);
      this.names.key(step.object, step.key, [...at, 'key']);
      if (step.reuses !== undefined) this.reuse(step, [...at, 'reuses']);
      this.names.values(step.object, step.values, [...at, 'values']);
    }
    if ((step.op === 'load' || step.op === 'reference') && this.names.aliases.has(step.object)) {
      fail(objectAt, `"${step.object}" is an alias. Load "${this.names.aliases.get(step.object)}"`);
    }
    if (
      step.op === 'new' ||
      step.op === 'load' ||
      step.op === 'reference' ||
      (step.op === 'patch' && step.preload)
    )
      this.names.usable.add(step.object);
    const entity = this.names.object(step.object, objectAt);
    this.options(step, entity, at);
    if (step.op === 'patch') this.names.values(step.object, step.values, [...at, 'values']);
    if (step.op === 'load') this.names.load(entity.name, [step.object], step.with, at);
    if (step.op === 'alias') {
      this.names.declare(step.as, entity, [...at, 'as']);
      this.names.usable.add(step.as);
      this.names.aliases.set(step.as, this.names.row(step.object));
    }
    if (step.op === 'embed') this.embed(step, entity, at);
    else if (step.op === 'mutate') this.mutate(step, entity, at);
    else if ('property' in step) this.edit(step, entity, at);
  }

  private reuse({ object, key, reuses = '' }: StepOf<'new'>, at: Path): void {
    const [own, old] = [lookUp(this.names.objects, object), this.names.object(reuses, at, false)];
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
    const entity = this.names.entity(step.entity, [...at, 'entity']);
    const rows = rowsIn(step);
    for (const [name] of rows) {
      const rowAt = [...at, 'rows', ...(step.op === 'delete' ? [] : [name])];
      if (step.op === 'insert' || (step.op === 'upsert' && !this.names.objects.has(name)))
        this.names.declare(name, entity, rowAt);
      const own = this.names.object(name, rowAt, false);
      if (own !== entity) fail(rowAt, `${name} is of ${own.name}, and not of ${entity.name}`);
      if (step.op === 'upsert') this.names.usable.add(name);
    }
    for (const [name, values] of rows) this.names.values(name, values, [...at, 'rows', name], false);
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
    this.names.values(object, values ?? {}, [...at, 'values']);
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
      this.names.value(step.object, step.property, step.value, propertyAt, [...at, 'value'], !step.byKey);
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
      this.names.value(step.object, step.property, members, propertyAt, membersAt);
      return;
    }
    const end = this.names.collection(entity, step.property, propertyAt);
    if (step.op === 'edit') fail(propertyAt, `${where} holds objects. Use set on the member`);
    if (step.op === 'iterate' && step.each === 'unlink' && (end.opposite.many || !end.opposite.property)) {
      fail([...at, 'each'], `the members of ${where} have no to-one that points back`);
    }
    this.names.members(step.object, end, members, membersAt);
    if (step.op === 'share') this.share(step, end, at);
  }

  private shareValues(step: StepOf<'share'>, entity: Entity, at: Path): void {
    const from = this.names.object(step.from, [...at, 'from']);
    const own = entity.collections.find(({ name }) => name === step.property);
    const other = from.collections.find(({ name }) => name === (step.fromProperty ?? step.property));
    if (own?.kind !== other?.kind || own?.of !== other?.of)
      fail([...at, 'from'], 'that is no collection of the same kind of values');
  }

  private share(step: StepOf<'share'>, end: Property, at: Path): void {
    const from = this.names.object(step.from, [...at, 'from']);
    const source = this.names.collection(from, step.fromProperty ?? step.property, [...at, 'from']);
    if (source.target !== end.target || source.collection !== end.collection) {
      fail(
        [...at, 'from'],
        `that is a ${source.collection} of ${source.target}, not a ${end.collection} of ${end.target}`,
      );
    }
    this.names.visit(1, at);
    for (const member of new Set(linkedTo(this.names.links, this.names.row(step.from), source))) {
      this.names.links.push(linkOf(end, this.names.row(step.object), member));
    }
  }
}
