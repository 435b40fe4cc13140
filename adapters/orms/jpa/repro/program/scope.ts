/** The test's variables: one for each name, of the most general type that anything bound to it has. */

import { LABEL } from '../../../../../scenario/layout.js';
import { type Declared, missing } from '../../../../navigation.js';
import type { PlanStep } from '../../../../repro/plan.js';
import { literal } from '../../java/syntax.js';
import { assignment, placeOf, reading } from '../../mapping/access.js';
import type { Subject } from '../subject.js';
import { findAgain } from './stored-key.js';
import { fieldLiteral } from './values/literals.js';

export class Scope {
  /** The steps before the one that is being written. */
  readonly past: PlanStep[] = [];
  /** The names that were bound since anything was last detached. */
  readonly current = new Set<string>();
  /** The variable of each row of the latest stateless write. */
  readonly written = new Map<string, string>();
  private readonly entities: Map<string, string>;
  private readonly types: Map<string, string>;
  private readonly declared = new Set<string>();
  private lines: string[] = [];

  constructor(readonly subject: Subject) {
    const { plan, mapping } = subject;
    this.entities = new Map(Object.entries(plan.entities));
    this.types = new Map(this.entities);
    for (const step of plan.steps) {
      if (step.op === 'alias') this.widen(step.as, this.types.get(step.object) ?? '');
      for (const { object, property, members } of step.reached ?? []) {
        if (object && !this.knows(object)) continue;
        const type = object ? mapping.association(this.entityOf(object), property).target : property;
        for (const member of members) this.widen(member, type);
      }
    }
  }

  /** A callback's child has a label, but no step has made it. */
  private widen(name: string, type: string): void {
    if (!this.knows(name) && /^[A-Za-z]\w*Child$/.test(name)) this.entities.set(name, type);
    if (!this.knows(name)) return;
    if (this.subject.mapping.isA(this.types.get(name) ?? type, type)) this.types.set(name, type);
  }

  knows(name: string): boolean {
    return this.entities.has(name);
  }

  isDeclared(name: string): boolean {
    return this.declared.has(name);
  }

  entityOf(name: string): string {
    return this.subject.mapping.entity(this.entities.get(name) ?? name).name;
  }

  propertyOf(name: string, property: string): Declared {
    const entity = this.entityOf(name);
    return this.subject.mapping.property(entity, property) ?? missing(entity, 'property', property);
  }

  say(...lines: string[]): void {
    this.lines.push(...lines);
  }

  /** The statements since the last call. */
  take(): string[] {
    const { lines } = this;
    this.lines = [];
    return lines;
  }

  bind(name: string, expression: string): void {
    const { names } = this.subject;
    const type = this.declared.has(name) ? '' : `${names.entity(this.types.get(name) ?? name)} `;
    this.say(`${type}${names.variable(name)} = ${expression};`);
    this.declared.add(name);
  }

  /** The named object, as an instance of `wanted`. On Hibernate it may be a proxy of a base type. */
  object(name: string, wanted?: string): string {
    const { names, mapping, vendor } = this.subject;
    // A load that failed has reached nothing. The steps after it matter once the fault is mended.
    if (!this.declared.has(name)) this.bind(name, findAgain(this.subject, name, this.entityOf(name)));
    const variable = names.variable(name);
    if (!wanted || mapping.isA(this.types.get(name) ?? wanted, wanted)) return variable;
    const type = names.entity(wanted);
    return vendor.name === 'hibernate' ? `narrow(${variable}, ${type}.class)` : `((${type}) ${variable})`;
  }

  get(name: string, property: string): string {
    const place = placeOf(this.propertyOf(name, property), property);
    return reading(this.subject, this.object(name, place.entity), place);
  }

  set(name: string, property: string, value: string): string {
    const place = placeOf(this.propertyOf(name, property), property);
    return assignment(this.subject, this.object(name, place.entity), place, value);
  }

  /** What a step gives to a field or a to-one, as Java. */
  value(name: string, property: string, text: string | null): string {
    const { association, field = {} } = this.propertyOf(name, property);
    return association && text !== null
      ? this.object(text, association.target)
      : fieldLiteral(this.subject, field, text);
  }

  /** Whether the test itself has assigned null to this property of any object, which a merge may have copied. */
  mayBeNull(property: string): boolean {
    return this.past.some((step) => step.op === 'assign' && step.property === property && !step.members);
  }

  /** OpenJPA leaves null in a collection that was not loaded before its owner was detached. */
  collection(name: string, property: string): string {
    const value = this.get(name, property);
    const mayBeDetached =
      !this.current.has(name) && this.past.some(({ op }) => ['detach', 'reopen', 'rollback'].includes(op));
    const isAtRisk = this.subject.vendor.name === 'openjpa' && mayBeDetached && !this.mayBeNull(property);
    return isAtRisk ? `available(${value})` : value;
  }

  labelGetter(entity: string): string {
    const { names } = this.subject;
    return `${names.entity(entity)}::${names.getter(LABEL)}`;
  }

  pick(members: string, entity: string, label: string): string {
    return `pick(${members}, ${this.labelGetter(entity)}, ${literal(label)})`;
  }
}
