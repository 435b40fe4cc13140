/**
 * Loads and queries. Every object that they reach gets a variable, used or not: the identity map is weak, and the
 * worker holds them all.
 */

import semver from 'semver';
import type { Property } from '../../../../../scenario/ends.js';
import { isPlain } from '../../../../identifiers.js';
import { inexpressible } from '../../../../navigation.js';
import type { PlanStep, PlanStepOf } from '../../../../repro/plan.js';
import { chosenStrategy, type Strategy } from '../../mapping/loading.js';
import { block, call, list, oneOrTuple, text } from '../../python/syntax.js';
import type { Script } from '../script.js';
import { autoflushes } from '../settings.js';
import type { Subject } from '../subject.js';
import { keyParts } from './direct-writes.js';

type Find = PlanStepOf<'load' | 'reference'>;
type Query = PlanStepOf<'query'>;

/** `isJudged` marks a step whose results may be the fault, so that the test cannot count on them. */
export function find(script: Script, step: Find, earlier: PlanStep[], isJudged: boolean): void {
  const { subject } = script;
  const target = [subject.className(step.entity), keyOf(script, step, earlier)];
  if (step.op === 'load') target.push(...loadOptions(subject, step));
  const variable = script.bind(step.object);
  const hasGetOne = semver.satisfies(semver.coerce(subject.plan.orm.version) ?? '', '>=2.0.22');
  script.write(call(`${variable} = session.${hasGetOne ? 'get_one' : 'get'}`, ...target));
  if (!hasGetOne) script.write(block(`if ${variable} is None`, ['raise NoResultFound']));
  if (step.op === 'load') new Walk(script, step, isJudged).from(step.object);
}

function loadOptions(subject: Subject, step: PlanStepOf<'load'>): string[] {
  const { entity, only, refresh, readOnly, with: paths = [] } = step;
  if (readOnly) inexpressible('SQLAlchemy', 'a read-only load');
  if (refresh) return ['populate_existing=True'];
  if (only) {
    const attributes = [...subject.alwaysLoaded(entity), ...only.map((name) => subject.attribute(name))];
    return [
      `options=[load_only(${attributes.map((name) => `${subject.className(entity)}.${name}`).join(', ')})]`,
    ];
  }
  const strategy = chosenStrategy(subject.layout);
  if (!strategy || paths.length === 0) return [];
  return [`options=${list(paths.map((path) => loader(subject, strategy, entity, path)))}`];
}

function keyOf(script: Script, step: Find, earlier: PlanStep[]): string {
  const { object, entity, key } = step;
  if (key !== null || script.subject.plan.keyQueries?.[object])
    return oneOrTuple(keyParts(script.subject, step));
  // A merge that cascades to the object stores a copy, and leaves the object itself without a key.
  if (!earlier.some((step) => step.op === 'merge' && step.object !== object))
    return `inspect(${script.read(object)}).identity`;
  const columns = script.subject.keyOf(entity).join(', ');
  return `tuple(session.execute(select(${columns}).filter_by(label=${text(object)})).one())`;
}

export function query(script: Script, step: Query, isJudged: boolean): void {
  const { subject } = script;
  const strategy = chosenStrategy(subject.layout) ?? 'joined';
  const options = (step.with ?? []).map((path) => loader(subject, strategy, step.entity, path));
  const statement = [
    `select(${subject.className(step.entity)})`,
    ...(options.length > 0 ? [`options(${options.join(', ')})`] : []),
    `order_by(${subject.keyOf(step.entity).join(', ')})`,
  ].join('.');
  const line = `${call('results = session.scalars', statement)}.unique().all()`;
  if (autoflushes(subject.plan)) script.write(line);
  else script.write('session.autoflush = True', line, 'session.autoflush = False');
  const walk = new Walk(script, step, isJudged);
  for (const name of walk.results()) walk.from(name);
}

function loader(subject: Subject, strategy: Strategy, root: string, path: string): string {
  const ends = subject.path(root, path);
  const holders = [root, ...ends.map(({ target }) => target)].map((entity) => subject.className(entity));
  return ends
    .map(({ property }, index) => `${strategy}load(${holders[index]}.${subject.attribute(property)})`)
    .join('.');
}

class Walk {
  private readonly paths: Property[][];
  private readonly followed = new Set<string>();

  constructor(
    private readonly script: Script,
    private readonly step: PlanStepOf<'load' | 'query'>,
    private readonly isJudged: boolean,
  ) {
    this.paths = [...(step.with ?? []), ...(step.eager ?? [])].map((path) =>
      script.subject.path(step.entity, path),
    );
  }

  results(): string[] {
    const members = this.membersOf('', this.step.entity);
    if (!this.isJudged || this.paths.length > 0) this.bindAll('results', members);
    return members.filter(isPlain);
  }

  from(root: string): void {
    for (const path of this.paths) {
      let holders = [root];
      for (const { property, many } of path)
        holders = [...new Set(holders.flatMap((holder) => this.follow(holder, property, many)))];
    }
  }

  private follow(holder: string, property: string, many: boolean): string[] {
    const members = this.membersOf(holder, property);
    const place = this.script.property(holder, property);
    if (!this.followed.has(place)) {
      this.followed.add(place);
      const [first] = this.unbound(members);
      if (first === undefined) this.script.write(`${place}  # loads it`);
      else if (many) this.bindAll(place, members);
      else this.script.write(`${this.script.bind(first)} = ${place}`);
    }
    return members.filter(isPlain);
  }

  private bindAll(place: string, members: string[]): void {
    const isSingle = members.length === 1 && !this.isJudged;
    for (const name of this.unbound(members)) {
      const variable = this.script.bind(name);
      this.script.write(
        isSingle ? `[${variable}] = ${place}` : `${variable} = labelled(${place}, ${text(name)})`,
      );
    }
  }

  /** A row that has lost its label has no name. After a judged step, only a holder needs a variable. */
  private unbound(members: string[]): string[] {
    const isNeeded = (name: string): boolean =>
      !this.isJudged || (this.step.reached ?? []).some(({ object }) => object === name);
    return [...new Set(members)].filter(
      (name) => isPlain(name) && !this.script.isCurrent(name) && isNeeded(name),
    );
  }

  private membersOf(object: string, property: string): string[] {
    const reached = this.step.reached ?? [];
    return reached.find((reach) => reach.object === object && reach.property === property)?.members ?? [];
  }
}
