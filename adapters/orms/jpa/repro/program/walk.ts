/** Writes the getters that follow the paths of a `load` or `query`, and names what they reach. */

import { LABEL } from '../../../../../scenario/layout.js';
import type { Check, PlanStepOf, TestPlan } from '../../../../repro/plan.js';
import { block } from '../../java/syntax.js';
import type { Scope } from './scope.js';

type Read = PlanStepOf<'load' | 'query'>;

/** The names that some step or check has a use for. A value that reads like one costs only a variable. */
function namesInUse({ steps, checks }: TestPlan): Set<unknown> {
  const own = steps.flatMap(({ reached, op, ...step }) => [
    ...Object.values(step),
    ...('values' in step ? Object.values(step.values ?? {}) : []),
  ]);
  const checked = checks.flatMap((check) => [
    'object' in check && check.object,
    'member' in check && check.member,
  ]);
  return new Set([...own.flat(), ...checked]);
}

export class Walk {
  private readonly paths: string[][];
  private readonly inUse: Set<unknown>;
  private readonly followed = new Set<string>();
  private readonly bound = new Set<string>();
  /** The last step's walk stops where the check reads, so that it sees what the step saw. */
  private readonly checks: Check[];
  private hasStopped = false;

  constructor(
    private readonly scope: Scope,
    private readonly step: Read,
  ) {
    const { plan } = scope.subject;
    this.paths = [...(step.with ?? []), ...(step.eager ?? [])].map((path) => path.split('.'));
    this.inUse = namesInUse(plan);
    this.checks = step === plan.steps.at(-1) ? plan.checks : [];
  }

  fromResults(results: string): void {
    const { entity } = this.step;
    if (this.stopsAt('', entity)) return;
    const members = this.membersOf('', entity) ?? [];
    for (const name of members.filter((member) => this.paths.length > 0 || this.inUse.has(member)))
      this.bind(name, this.scope.pick(results, entity, name));
    for (const name of members) this.from(name);
  }

  from(root: string): void {
    this.bound.add(root);
    for (const path of this.paths) {
      let holders = [root];
      for (const property of path) holders = holders.flatMap((holder) => this.follow(holder, property));
    }
  }

  private stopsAt(object: string, property: string): boolean {
    this.hasStopped ||= this.checks.some((check) =>
      'property' in check ? check.object === object && check.property === property : check.kind === 'lists',
    );
    return this.hasStopped;
  }

  /** Undefined where the play failed before it saw them. */
  private membersOf(object: string, property: string): string[] | undefined {
    const reach = this.step.reached?.find((one) => one.object === object && one.property === property);
    return reach && [...new Set(reach.members)].filter((name) => this.scope.knows(name));
  }

  private bind(name: string, expression: string): void {
    this.scope.bind(name, expression);
    this.scope.current.add(name);
    this.bound.add(name);
  }

  private follow(holder: string, property: string): string[] {
    const place = `${holder}.${property}`;
    if (!this.bound.has(holder) || this.stopsAt(holder, property)) return [];
    const members = this.membersOf(holder, property);
    if (this.followed.has(place)) return members ?? [];
    this.followed.add(place);
    const leadsOn = this.paths.some((path) => path.slice(0, -1).includes(property));
    const wanted = (members ?? []).filter((name) => leadsOn || this.inUse.has(name));
    const { many, target } = this.scope.subject.mapping.association(this.scope.entityOf(holder), property);
    if (many) this.followMany(holder, property, target, wanted);
    else this.followOne(this.scope.get(holder, property), members, wanted);
    return members ?? [];
  }

  private followMany(holder: string, property: string, target: string, wanted: string[]): void {
    const { scope } = this;
    const members = scope.collection(holder, property);
    // The holder may be among its own members, and must keep its name until the others have theirs.
    for (const name of wanted.toSorted((a, b) => Number(a === holder) - Number(b === holder)))
      this.bind(name, scope.pick(members, target, name));
    if (wanted.length > 0) return;
    const load = `${members}.size(); // loads it`;
    scope.say(scope.mayBeNull(property) ? block(`if (${members} != null)`, [load]) : load);
  }

  private followOne(target: string, members: string[] | undefined, [name]: string[]): void {
    const { scope } = this;
    const load = (object: string): string => `${object}.${scope.subject.names.getter(LABEL)}(); // loads it`;
    if (name !== undefined) {
      this.bind(name, target);
      scope.say(load(scope.object(name)));
    } else if (members?.length) scope.say(load(target));
    else scope.say(members ? `${target};` : block(`if (${target} != null)`, [load(target)]));
  }
}
