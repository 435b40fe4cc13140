/** Where the scenarios of findings are stored, relative to the results file. */
import type { Finding, TargetResult } from './format.js';

function plain(name: string): string {
  return name.replaceAll('/', '.').replace(/[^\w.-]+/g, '-');
}

/** Adds the folder to `taken`. */
export function folderFor(
  { orm, database }: Pick<TargetResult, 'orm' | 'database'>,
  taken: Set<string>,
  parent = 'findings',
): string {
  const name = `${parent}/${plain(`${orm.name}-${orm.version}-${database.name}`)}`;
  let folder = name;
  for (let number = 2; taken.has(folder); number++) folder = `${name}-${number}`;
  taken.add(folder);
  return folder;
}

export function fileFor(
  { id, behaviour, scenario }: Pick<Finding, 'id' | 'behaviour' | 'scenario'>,
  folder: string,
): string {
  return behaviour
    ? `${folder}/catalogue/${plain(scenario.name ?? behaviour)}.json`
    : `${folder}/${plain(id)}.json`;
}

export function simplestFile({ file }: Pick<Finding, 'file'>): string {
  return file.replace(/(\.json)?$/, '.simplest.json');
}
