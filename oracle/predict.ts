/** Runs a scenario on the model, and gives the outcomes that the rules permit at each commit. */

import { type Feature, featuresOf } from '../features/registry.js';
import { fieldValuesIn } from '../scenario/field-values.js';
import type { Scenario, Step } from '../scenario/format.js';
import { type Graph, givenGraph } from '../scenario/graph.js';
import { modelOf } from '../scenario/layout-of.js';
import { commits } from '../scenario/step-names.js';
import { decode, encode } from '../scenario/storage/encoding.js';
import { editFacts } from './flush/link-facts.js';
import { type FlushPlan, savedByName, staleReason } from './flush/plan.js';
import { probesFor } from './judge/probes.js';
import type { Latitude } from './latitude.js';
import { latitudeOf } from './latitude.js';
import { Context, type Item, Unsupported } from './model/context.js';
import type { Fact, Phase, Reason } from './model/facts.js';
import type { Profile } from './profile/profile.js';
import { encodingsOf } from './profile/profile.js';
import type { Doubt } from './questions.js';
import { circumstancesOf, standingCircumstances, unseenOwners } from './sameness/circumstances.js';
import { advance, flushAt, isFinal } from './steps/advance.js';
import type { Expected } from './steps/loading.js';

export type PermittedOutcome =
  | { kind: 'commits'; graph: Graph }
  /** `illegal` is the end state that the objects ask for, where that is why the flush must fail. */
  | { kind: 'fails'; reason: Reason; illegal?: Graph }
  /** A clean refusal, or what the objects suggest, give or take what the questions leave open. */
  | { kind: 'open'; doubts: Doubt[]; suggested: Graph; latitude: Latitude };

/** A step of the scenario or of the harness. */
export type PlayedStep = Step | { op: 'flush'; again: true };

export interface Checkpoint {
  /** `again` follows a final commit, with a second flush and a reload. `end` follows any other last step. */
  kind: 'flush' | 'again' | 'end';
  step: number;
  /** What the harness plays from that step on, where it is not the scenario's own step. */
  instead?: PlayedStep[];
  /** The data at the previous commit. */
  before: Graph;
  permitted: PermittedOutcome[];
  /** The reasons for what the commit must hold. */
  facts: Fact[];
  phases: Phase[];
  circumstances: string[];
  /** The rows that give up the target of a one-to-one although the program never loaded them. */
  unseen?: string[];
  /** The rows whose versions may rise although no fact concerns them. */
  touched?: string[];
  mayKeepVersions?: boolean;
  /** The rows whose versions must rise, whatever else changes. */
  raised?: string[];
}

interface Course {
  /** Play stops at the last one: after a required failure or an open question, nothing is known. */
  checkpoints: Checkpoint[];
  observations: Expected[];
}

export type Prediction = { supported: false; reason: string } | ({ supported: true } & Course);

const predictions = new WeakMap<Scenario, { profile: Profile; prediction: Prediction }>();

/** The shrinker weighs, screens and plays each candidate, so the last prediction is kept. Change no scenario after this. */
export function predict(scenario: Scenario, profile: Profile): Prediction {
  const known = predictions.get(scenario);
  if (known?.profile === profile) return known.prediction;
  const prediction = work(scenario, profile);
  predictions.set(scenario, { profile, prediction });
  return prediction;
}

function work(scenario: Scenario, profile: Profile): Prediction {
  const model = modelOf(scenario.mapping);
  const context = new Context(model, profile, givenGraph(model, scenario.given));
  try {
    for (const feature of featuresOf(scenario, Object.keys(profile.cannot) as Feature[]))
      context.require(feature);
    const refusal = profile.refuses?.find(({ applies }) => applies(model, scenario.steps, scenario.given));
    if (refusal) throw new Unsupported(refusal.reason);
    requireStorable(scenario, profile);
    return { supported: true, ...follow(context, scenario) };
  } catch (error) {
    if (error instanceof Unsupported) return { supported: false, reason: error.reason };
    throw error;
  }
}

/** Text with commas cannot tell an empty array from one with an empty member, for instance. */
function requireStorable(scenario: Scenario, profile: Profile): void {
  const encodings = encodingsOf(profile);
  for (const [field, text] of fieldValuesIn({ ...scenario, steps: [] }, ({ array }) => !!array))
    if (decode(field, encode(field, text, encodings), encodings) !== text)
      throw new Unsupported(
        `the given value ${text} cannot be stored in the form that the ORM has for arrays`,
      );
}

function follow(context: Context, scenario: Scenario): Course {
  const { steps } = scenario;
  const course: Course = { checkpoints: [], observations: [] };
  const standing = standingCircumstances(scenario);
  let plan: FlushPlan | undefined;
  for (const [index, step] of steps.entries()) {
    context.step = index;
    plan = flushAt(context, step);
    if (plan && (commits(step) || isFinal(plan))) {
      // Nobody else can see into an open transaction, so the flush at which play ends is committed.
      const ends = context.transaction.savepoints.map((): Step => ({ op: 'end' }));
      const instead = commits(step) ? undefined : [...ends, { op: 'flush' } as const];
      course.checkpoints.push({ ...flushCheckpoint(context, plan, standing), instead });
      if (isFinal(plan)) return course;
    }
    course.observations.push(...advance(context, step, plan));
  }
  const last = course.checkpoints.at(-1);
  if (plan && last && commits(steps.at(-1))) course.checkpoints.push(afterwards(context, plan, last, course));
  else course.checkpoints.push(unchanged(context, 'end', steps.length, [{ op: 'reopen' }], standing));
  return course;
}

function flushCheckpoint(context: Context, plan: FlushPlan, standing: string[]): Checkpoint {
  const { committed, facts, phases } = context.transaction;
  return {
    kind: 'flush',
    step: context.step,
    before: committed,
    permitted: permittedBy(context, plan),
    facts: [...plan.facts, ...editFacts(context, plan), ...facts],
    phases: [...phases, ...plan.phases],
    circumstances: [...standing, ...circumstancesOf(context)],
    unseen: unseenOwners(context),
    touched: [...context.transaction.touched, ...savedByName(context, plan)],
    mayKeepVersions: plan.mayKeepVersions,
    raised: [...context.transaction.raised],
  };
}

function permittedBy(context: Context, plan: FlushPlan): PermittedOutcome[] {
  if (plan.doubts.length > 0) {
    const doubts = plan.doubts.map(({ question, object }) => ({ question, object }));
    return [
      { kind: 'open', doubts, suggested: plan.otherwise ?? plan.after, latitude: latitudeOf(context, plan) },
    ];
  }
  const graph = plan.mustFail ? plan.otherwise : plan.after;
  const reason = plan.mustFail ?? plan.mayFail ?? context.transaction.mayFail;
  const illegal = plan.mustFail?.rule === 'constraints' ? plan.after : undefined;
  return [
    ...(graph ? [{ kind: 'commits', graph } as const] : []),
    ...(reason ? [{ kind: 'fails', reason, illegal } as const] : []),
  ];
}

/** The checks that follow a final commit: a second flush, a look at the objects, and a reload. */
function afterwards(context: Context, plan: FlushPlan, flush: Checkpoint, course: Course): Checkpoint {
  // Saving a stale object again would write its old state, so only fresh objects are saved a second time.
  const isFresh = (item: Item): boolean =>
    item.state === 'managed' && [...item.slots.values()].every((slot) => !slot.unsure);
  const again = context.writeModel.checksForChanges || [...plan.saved].every(isFresh);
  const probes = probesFor(context, flush.facts);
  const second = again ? ({ op: 'flush', again: true } as const) : ({ op: 'flush' } as const);
  const checkpoint = unchanged(context, 'again', flush.step + 1, [second, ...probes], flush.circumstances);
  const holdsDeleted = (item: Item): boolean =>
    item.state === 'managed' && [...item.slots.values()].some(({ unsure }) => unsure === 'stale-object');
  const stale = context.outdated ?? [...context.items.values()].find(holdsDeleted)?.name;
  if (stale) checkpoint.permitted.push({ kind: 'fails', reason: staleReason(stale) });
  for (const [index, probe] of probes.entries()) {
    context.step = checkpoint.step + 1 + index;
    course.observations.push(...advance(context, probe, undefined));
  }
  return { ...checkpoint, facts: flush.facts, touched: savedByName(context, plan) };
}

function unchanged(
  context: Context,
  kind: 'again' | 'end',
  step: number,
  instead: PlayedStep[],
  circumstances: string[],
): Checkpoint {
  const { committed, facts } = context.transaction;
  return {
    kind,
    step,
    instead,
    before: committed,
    permitted: [{ kind: 'commits', graph: committed }],
    facts,
    phases: [],
    circumstances,
  };
}
