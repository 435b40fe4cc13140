import type { Choices } from '../../features/choices.js';

/** How strongly the greatest gain is preferred. */
const GREED = 6;

/** Not always the very best, since some combinations cannot occur and would be asked for again and again. */
export function neediest<Level>(
  choices: Choices,
  levels: Iterable<Level>,
  gainOf: (level: Level) => number,
): Level | undefined {
  const gains = [...levels].map((level) => [level, gainOf(level)] as const);
  const most = Math.max(1, ...gains.map(([, gain]) => gain));
  return choices.weighted(
    gains.map(([level, gain]) => [level, 1 + Math.round(1000 * (gain / most) ** GREED)]),
  );
}
