/** A project must install anywhere, so it pins a published release even where a build was played. */
import type { TargetResult } from './results.js';

/** It has no path, since it goes into files that are passed on. */
export function buildCaveat(orm: Pick<TargetResult['orm'], 'name' | 'version'>, isFault: boolean): string {
  const [seen, doubt] = isFault
    ? ['The fault was seen', 'may not have the fault']
    : ['The scenario was played', 'may behave otherwise'];
  return `${seen} on a local build of ${orm.name}. The project pins the published release ${orm.version}, which was not tested: it ${doubt}, or may not exist.`;
}
