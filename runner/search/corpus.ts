/** The cases that made an ORM do something new, kept so that a timed search can vary them. */
import type { Scenario } from '../../scenario/format.js';
import type { Trial } from '../targets/lane.js';

const CAPACITY = 50;

const KEYWORDS =
  /\b(insert|update|delete|merge|select|values|case|when|in|and|or|is|null|default|returning|conflict|duplicate|nothing|join|exists)\b/gi;

/** What is left of a write without its names and values, and with each run of keywords told once. */
export function shapeOf(statement: string): string | undefined {
  if (!/^\s*(insert|update|delete|merge)\b/i.test(statement)) return undefined;
  const words = statement.toLowerCase().match(KEYWORDS) ?? [];
  const rows = /\)\s*,\s*\(/.test(statement) ? ['rows'] : [];
  return [...new Set([...words, ...rows])].join(' ');
}

export class Corpus {
  private readonly reached = new Set<string>();
  private readonly waiting: Scenario[] = [];

  /** New is a situation, a shape of SQL, or one shape straight after another. */
  observe({ scenario, judgement, trace, situations }: Trial): void {
    if (!scenario || !trace || judgement.verdict !== 'conforms') return;
    const before = this.reached.size;
    for (const name of situations) this.reached.add(name);
    for (const { sql } of trace.snapshots) {
      const shapes = sql.flatMap((statement) => shapeOf(statement) ?? []);
      for (const [index, shape] of shapes.entries()) this.reached.add(`${shapes[index - 1]}; ${shape}`);
    }
    if (this.reached.size > before) this.waiting.push(scenario);
    if (this.waiting.length > CAPACITY) this.waiting.shift();
  }

  /** The latest, since what took longest to reach is rarest. */
  take(): Scenario | undefined {
    return this.waiting.pop();
  }
}
