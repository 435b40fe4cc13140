/** A load names the objects that it reaches. Where the ORM reaches fewer than the model, later steps lack theirs. */

import type { Observation } from '../../oracle/observation.js';
import type { PlayedStep } from '../../oracle/predict.js';
import { isDirect } from '../../scenario/direct-writes.js';
import type { Scenario } from '../../scenario/format.js';
import { modelOf } from '../../scenario/layout-of.js';
import { commits, entitiesOfObjects, objectsIn } from '../../scenario/step-names.js';
import type { Trace } from './recorder.js';

/** The names that a worker has objects for. */
export class NamedObjects {
  /** Those that have been named since the context began. */
  readonly attached = new Set<string>();
  private readonly all = new Set<string>();
  /** Those that have been made in the open transaction, and may have a row that only it sees. */
  private readonly made = new Set<string>();
  private readonly entities: Map<string, string>;
  private hasForked = false;

  constructor(private readonly scenario: Scenario) {
    this.entities = entitiesOfObjects(scenario);
  }

  /** Whether the step can be played. If so, the names that it gives count from now on. */
  admit(step: PlayedStep, isCommitted: (object: string) => boolean): boolean {
    if (commits(step)) this.made.clear();
    if (isDirect(step)) {
      const properties = modelOf(this.scenario.mapping).entities.get(step.entity)?.properties;
      const own = step.op === 'insert' || step.op === 'upsert' ? Object.keys(step.rows) : [];
      return objectsIn(step, (name) => !!properties?.has(name)).every(
        (name) => own.includes(name) || isCommitted(name),
      );
    }
    if (step.op === 'reopen' || step.op === 'rollback' || (step.op === 'end' && step.rollback))
      this.attached.clear();
    // The names that a block with a context of its own has given end with it.
    if (step.op === 'begin' && step.fork === 'fresh') this.hasForked = true;
    if (step.op === 'end' && this.hasForked) this.attached.clear();
    if (!('object' in step)) return true;
    const { op, object } = step;
    if (op === 'new') this.made.add(object);
    if (op === 'new' || op === 'load' || op === 'reference' || (op === 'patch' && step.preload)) {
      if (!isCommitted(object) && !this.made.has(object)) return false;
      this.name(object);
    }
    const entity = modelOf(this.scenario.mapping).entities.get(this.entities.get(object) ?? '');
    if (
      !objectsIn(step, (property) => !!entity?.properties.has(property)).every((name) => this.all.has(name))
    )
      return false;
    if (op === 'merge') this.name(object);
    if (op === 'detach') this.attached.delete(object);
    if (op === 'alias') this.all.add(step.as);
    return true;
  }

  learn({ members }: Observation, step: PlayedStep | undefined): void {
    if (step?.op === 'load' || step?.op === 'query') for (const member of members) this.name(member);
  }

  private name(object: string): void {
    this.all.add(object);
    if (this.entities.has(object)) this.attached.add(object);
  }
}

/** Whether a step after the load at `index`, and before the next one, names an object that nothing has reached. */
export function lacksObject(scenario: Scenario, index: number, { log }: Trace): boolean {
  const named = new NamedObjects(scenario);
  for (const observation of log.observations) named.learn(observation, log.steps[observation.step]);
  const next = scenario.steps.findIndex(
    ({ op }, place) => place > index && (op === 'load' || op === 'query'),
  );
  return !scenario.steps.slice(0, next < 0 ? undefined : next).every((step) => named.admit(step, () => true));
}
