/** Plays the catalogue on one target. */

import { QUESTIONS, type QuestionId } from '../../oracle/questions.js';
import { RULES, type RuleId } from '../../oracle/rules.js';
import { findingId } from '../../oracle/sameness/signature.js';
import { isFinding, type Judgement, losesData } from '../../oracle/verdict.js';
import { fileFor } from '../../reports/results/finding-files.js';
import type { Cell, Finding, NamedBehaviour } from '../../reports/results/format.js';
import type { Scenario } from '../../scenario/format.js';
import type { Behaviour } from '../../suites/catalogue.js';
import { detailOf } from '../play/detail.js';
import { examine } from '../play/examine.js';
import { type Lane, type Trial, unplayed } from '../targets/lane.js';
import type { Running } from '../targets/session.js';
import { type Failed, minimise } from '../triage/minimise.js';
import { answerFrom } from './answer.js';
import { shortAnswer } from './short-answer.js';
import type { Tally } from './tally.js';

export interface Played {
  behaviours: Cell[];
  findings: Finding[];
}

type Examined = Trial & { shrunk?: Failed };

/** Without a running target, every case gets this verdict unplayed. */
export async function playCatalogue(
  stage: Pick<Running, 'pool' | 'stopwatch'> | Judgement,
  catalogue: Behaviour[],
  tally: Tally,
  folder: string,
  signal: AbortSignal,
): Promise<Played> {
  const entries = catalogue.flatMap((behaviour) => behaviour.cases.map((entry) => ({ behaviour, ...entry })));
  const trials = await Promise.all(
    entries.map(async ({ behaviour, name, scenario }): Promise<Examined | undefined> => {
      if ('verdict' in stage) return unplayed(stage);
      if (
        behaviour.rule === 'identity' &&
        stage.pool.lanes[0].profile.semantics.flush === 'save-then-remove'
      ) {
        const reason = 'It has no identity map. One object for each row would be the doing of the worker.';
        return unplayed({ verdict: 'unsupported', reason });
      }
      const trial = await stage.pool.use(async (lane) => {
        if (signal.aborted) return undefined;
        const played = await stage.stopwatch.time(`${behaviour.id}/${name}`, () =>
          examine(lane.afresh(), scenario),
        );
        return { ...played, shrunk: await shrunkForm(lane, scenario, played.judgement, signal) };
      });
      return signal.aborted ? undefined : trial;
    }),
  );
  const played: Played = { behaviours: [], findings: [] };
  for (const [index, { behaviour, name, scenario }] of entries.entries()) {
    const trial = trials[index];
    if (!trial) continue;
    const { judgement, trace, shrunk } = trial;
    const finding = shrunk && findingOf(behaviour, shrunk, folder);
    tally.add(trial);
    const answer = trace ? answerFrom(trace, scenario, behaviour.shows) : '';
    const message = trace?.snapshots.at(-1)?.failure?.message;
    played.behaviours.push({
      id: behaviour.id,
      case: name,
      verdict: judgement.verdict,
      answer,
      ...(trace && { short: shortAnswer(trace, scenario, behaviour) }),
      detail: finding?.id ?? detailOf(judgement),
      ...(message && { message }),
      ...(losesData(judgement) && { losesData: true }),
      ...(judgement.verdict === 'unspecified' && { question: judgement.text }),
      ...(isFinding(judgement) && judgement.expected && { expected: judgement.expected }),
      ...(trace && { actual: trace.snapshots.at(-1)?.rows, sql: trace.snapshots.flatMap(({ sql }) => sql) }),
    });
    if (finding) played.findings.push(finding);
  }
  return played;
}

/** The case itself stands in where shrinking fails, or would give the cell another verdict. */
async function shrunkForm(
  lane: Lane,
  scenario: Scenario,
  explanation: Judgement,
  signal: AbortSignal,
): Promise<Failed | undefined> {
  if (!isFinding(explanation)) return undefined;
  const shrunk = await minimise(lane, { scenario, explanation }, signal);
  const isSame = !('error' in shrunk) && !shrunk.flaky && shrunk.explanation.verdict === explanation.verdict;
  return isSame ? shrunk : { scenario, explanation };
}

function findingOf({ id: behaviour }: Behaviour, { scenario, explanation }: Failed, folder: string): Finding {
  const id = findingId(explanation);
  return {
    id,
    ...explanation,
    cases: 1,
    behaviour,
    file: fileFor({ id, behaviour, scenario }, folder),
    scenario,
  };
}

/** A behaviour as the results describe it, since reports work from those alone. */
export function described({ id, topic, title, rule, cases }: Behaviour): NamedBehaviour {
  const statement = rule in RULES ? RULES[rule as RuleId].statement : QUESTIONS[rule as QuestionId].text;
  return { id, topic, title, rule, statement, cases };
}
