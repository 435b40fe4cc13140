/** Plays a scenario to its end, past open questions and faults, for as long as its steps make sense. */
import type { Transcript } from '../../oracle/compare/divergence.js';
import type { Checkpoint, PlayedStep } from '../../oracle/predict.js';
import type { Profile } from '../../oracle/profile/profile.js';
import type { Scenario } from '../../scenario/format.js';
import { commits } from '../../scenario/step-names.js';
import type { Recorder, Trace } from './recorder.js';
import { NamedObjects } from './unnamed.js';

export interface Playthrough extends Transcript {
  trace: Trace;
  /** Whether play reached the scenario's last step, or a failure. */
  isWhole: boolean;
}

export function playthroughOf({ trace, probes }: Recorder, { steps }: Scenario): Playthrough {
  const snapshots = [...trace.snapshots, ...probes];
  const last = snapshots.at(-1);
  const known = (last?.step ?? -1) + 1;
  const isWhole = known >= steps.length || !!last?.failure;
  return { given: trace.given, steps: trace.log.steps.slice(0, known), snapshots, trace, isWhole };
}

/** `checkpoints` are the model's. Where it can follow to the end, its last checks are played too. */
export async function playThrough(
  recorder: Recorder,
  scenario: Scenario,
  checkpoints: Checkpoint[],
  profile: Profile,
): Promise<void> {
  const named = new NamedObjects(scenario);
  await recorder.storeGiven();
  if (!(await playSteps(recorder, named, scenario.steps))) return;
  if (!commits(scenario.steps.at(-1))) {
    await playSteps(recorder, named, [{ op: 'reopen' }]);
    return;
  }
  const last = checkpoints.at(-1);
  const [second = { op: 'flush' }, ...checks]: PlayedStep[] = (last?.kind === 'again' && last.instead) || [];
  const looks = [...(profile.cannot.inspect ? [] : named.attached)]
    .filter((object) => recorder.keys.has(object))
    .sort()
    .map((object): PlayedStep => ({ op: 'inspect', object }));
  const reloads = checks.slice(checks.findIndex(({ op }) => op === 'reopen') + 1, -1);
  recorder.startProbes();
  await playSteps(recorder, named, [second, ...looks, { op: 'reopen' }, ...reloads, { op: 'reopen' }]);
}

/**
 * Reads the tables after each commit and at the end, and returns whether every step was played and succeeded. A
 * request ends after each load, since only its reply tells which objects the next steps can name.
 */
async function playSteps(recorder: Recorder, named: NamedObjects, steps: PlayedStep[]): Promise<boolean> {
  const { log } = recorder.trace;
  const read = (): Promise<unknown> => recorder.read((failedAt) => failedAt ?? log.steps.length - 1);
  let request: PlayedStep[] = [];
  for (const [index, step] of steps.entries()) {
    if (!named.admit(step, (object) => recorder.keys.has(object))) {
      await recorder.send([...request, { op: 'reopen' }]);
      // The last step stands in for one that could not be played, so nothing is known of it.
      await recorder.read((failedAt) => Math.min(failedAt ?? Number.POSITIVE_INFINITY, log.steps.length - 2));
      return false;
    }
    request.push(step);
    const isEnd = commits(step) || index === steps.length - 1;
    if (!isEnd && step.op !== 'load' && step.op !== 'query') continue;
    const seen = log.observations.length;
    const succeeded = await recorder.send(request);
    for (const observation of log.observations.slice(seen))
      named.learn(observation, log.steps[observation.step]);
    request = [];
    if (isEnd || !succeeded) await read();
    if (!succeeded) return false;
  }
  return true;
}
