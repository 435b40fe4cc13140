/** A maintainer's own build. An exported project must install anywhere, so it pins a published release in its place. */
import type { TargetResult } from './format.js';

/** The build's path, where the target is one. */
export function buildOf({ arguments: flags }: Pick<TargetResult, 'arguments'>): string | undefined {
  return /^[^@,:]*@((?:\.|~?[\\/]|[A-Za-z]:[\\/])[^,]*)/.exec(flags.orm)?.[1];
}

/** It has no path, since it goes into files that are passed on. */
export function buildCaveat(orm: Pick<TargetResult['orm'], 'name' | 'version'>, isFault: boolean): string {
  const [seen, doubt] = isFault
    ? ['The fault was seen', 'may not have the fault']
    : ['The scenario was played', 'may behave otherwise'];
  return `${seen} on a local build of ${orm.name}. The project pins the published release ${orm.version}, which was not tested: it ${doubt}, or may not exist.`;
}
