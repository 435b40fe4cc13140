/** Keeps a timed search away from the triggers of the defects that it knows. */
import type { Choices } from '../../features/choices.js';
import type { CaseMaker } from '../../generators/batch.js';
import { isOfMapping, marksOf } from '../../generators/cover/levels.js';
import type { Profile } from '../../oracle/profile/profile.js';
import { isFinding, type Judgement } from '../../oracle/verdict.js';
import type { Scenario } from '../../scenario/format.js';
import type { Failed } from '../triage/minimise.js';

/** A guess at what sets a defect off. It counts for as much as the cases that have it go on to fail. */
interface Trigger {
  marks: readonly string[];
  symptom: string;
  played: number;
  failed: number;
}

/** Shrinking ends at these, whether or not the defect needs them. */
const PLAINEST = ['assigned-key', 'many-to-one', 'one-way'];

/** A trigger that fails one case in this many is avoided in full. */
const AVERSION = 4;

/** Some cases always pass, so that a wrong guess is corrected, and a second defect behind the first can show. */
const MOST_AVOIDED = 95;

/** After this many avoided cases in a row, the mapping itself is the trigger. */
const PATIENCE = 6;

export class Steering {
  private readonly triggers = new Map<string, Trigger>();

  constructor(
    private readonly profile: Profile,
    private readonly choices: Choices,
  ) {}

  /** Takes a shrunk failure. Its mapping may be trigger enough, or its situations, or only both together. */
  learn({ scenario, explanation: { situations, symptom } }: Failed): void {
    const all = [...marksOf(scenario, this.profile)].filter((mark) => !PLAINEST.includes(mark));
    const mapped = all.filter(isOfMapping);
    const named = all.filter((mark) => situations.includes(mark));
    for (const [marks, failed] of [
      [all, 1],
      [[...new Set([...mapped, ...named])], 0],
      [mapped, 0],
      [named, 0],
    ] as const) {
      const key = [symptom, ...marks.toSorted()].join();
      if (marks.length > 0 && !this.triggers.has(key))
        this.triggers.set(key, { marks, symptom, played: 4, failed });
    }
  }

  observe(scenario: Scenario, judgement: Judgement): void {
    for (const trigger of this.triggersIn(scenario)) {
      trigger.played++;
      if (isFinding(judgement) && judgement.symptom === trigger.symptom) trigger.failed++;
    }
  }

  /** The batch's cases, less those that are avoided. */
  sifted(caseAt: CaseMaker): () => Scenario | undefined {
    let offset = 0;
    return () => {
      for (let avoided = 0; avoided < PATIENCE; avoided++) {
        const scenario = caseAt(offset++);
        const risk = Math.max(0, ...this.triggersIn(scenario).map(({ played, failed }) => failed / played));
        if (!this.choices.chance(Math.min(MOST_AVOIDED, 100 * AVERSION * risk))) return scenario;
      }
      return undefined;
    };
  }

  private triggersIn(scenario: Scenario): Trigger[] {
    const marks = marksOf(scenario, this.profile);
    return [...this.triggers.values()].filter((trigger) => trigger.marks.every((mark) => marks.has(mark)));
  }
}
