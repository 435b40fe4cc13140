/** Plays one scenario on a worker, up to the first of the checker's checkpoints that brings a verdict. */

import type { Checker } from '../../oracle/judge/checker.js';
import { isDataLost } from '../../oracle/judge/loss.js';
import type { Snapshot } from '../../oracle/observation.js';
import type { Checkpoint } from '../../oracle/predict.js';
import type { Judgement } from '../../oracle/verdict.js';
import { isFinding } from '../../oracle/verdict.js';
import { Recorder, type Stage, type Trace } from './recorder.js';

export async function play(
  stage: Stage,
  checker: Checker,
  checkpoints: Checkpoint[],
): Promise<{ judgement: Judgement; trace: Trace }> {
  const recorder = new Recorder(stage, checker.file);
  const { trace } = recorder;
  await recorder.storeGiven();
  let next = 0;
  for (const checkpoint of checkpoints) {
    const { kind, step, instead } = checkpoint;
    if (kind === 'again') recorder.startProbes();
    await recorder.send([
      ...checker.file.scenario.steps.slice(next, step + (instead ? 0 : 1)),
      ...(instead ?? []),
    ]);
    const snapshot = await recorder.read((failedAt = step) =>
      kind === 'flush' ? Math.min(failedAt, step) : failedAt,
    );
    const judgement = checker.judge(checkpoint, snapshot);
    if (judgement) return { judgement: withLoss(judgement, checker, snapshot), trace };
    next = step + 1;
  }
  return { judgement: withLoss({ verdict: 'conforms' }, checker, trace.snapshots.at(-1)), trace };
}

function withLoss(judgement: Judgement, { file }: Checker, last: Snapshot | undefined): Judgement {
  if (last && isDataLost(file.scenario, last)) return { ...judgement, losesData: true } as Judgement;
  return isFinding(judgement) ? { ...judgement, losesData: false } : judgement;
}
