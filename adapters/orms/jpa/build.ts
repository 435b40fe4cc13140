/** Finds a maintainer's own build of a provider: a jar, or a folder with jars or classes in it. */
import { existsSync } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { TargetError } from '../../target-error.js';
import type { Provider } from './providers.js';

export interface Build {
  classPath: string[];
  /** The version in the name of its jar, if there is one. */
  version?: string;
}

/** Where Maven and Gradle put what they build, from the folder of a module. */
const JAR_FOLDERS = ['.', 'target', 'target/libs', 'build/libs'];
const CLASS_FOLDERS = [
  ['.'],
  ['target/classes/java/main', 'target/resources/main'],
  ['build/classes/java/main', 'build/resources/main'],
  ['target/classes'],
];
const NO_CODE = /-(sources|javadoc|tests|test-sources)\.jar$/;

export async function findBuild(provider: Provider, path: string): Promise<Build> {
  const entry = await stat(path).catch(() => undefined);
  if (!entry) throw new TargetError(`${path} does not exist. Give a jar, or a folder of jars or classes.`);
  if (entry.isFile()) {
    if (!path.endsWith('.jar')) throw new TargetError(`${path} is neither a jar nor a folder.`);
    return { classPath: [path], version: /-(\d+\.\d+.*)\.jar$/.exec(basename(path))?.[1] };
  }
  for (const module of [path, ...provider.artifactIds.map((id) => join(path, id))]) {
    const build = await latestOf(provider, await jarsIn(provider, module), classesIn(provider, module));
    if (build) return build;
  }
  throw new TargetError(
    `${path} holds neither ${provider.artifactIds[0]}*.jar nor ${provider.markerClass}. Build ${provider.name} first.`,
  );
}

/** A compile without packaging leaves the old jar beside the new classes. */
async function latestOf(provider: Provider, jars?: Build, classes?: Build): Promise<Build | undefined> {
  if (!jars || !classes) return jars ?? classes;
  const own = jars.classPath.filter((jar) => isJarOf(provider, jar));
  const compiled = await Promise.all(classes.classPath.map(classFilesIn));
  if ((await lastWrite(compiled.flat())) <= (await lastWrite(own))) return jars;
  return {
    ...jars,
    classPath: [...classes.classPath, ...jars.classPath.filter((jar) => !own.includes(jar))],
  };
}

async function classFilesIn(folder: string): Promise<string[]> {
  const names = await readdir(folder, { recursive: true }).catch((): string[] => []);
  return names.filter((name) => name.endsWith('.class')).map((name) => join(folder, name));
}

async function lastWrite(files: string[]): Promise<number> {
  const stats = await Promise.all(files.map((file) => stat(file)));
  return stats.reduce((latest, { mtimeMs }) => Math.max(latest, mtimeMs), 0);
}

/** The other jars beside the provider's come along, so that a build can bring dependencies of its own. */
async function jarsIn(provider: Provider, module: string): Promise<Build | undefined> {
  for (const folder of JAR_FOLDERS.map((name) => join(module, name))) {
    const names = await readdir(folder).catch((): string[] => []);
    const jars = names.filter((name) => name.endsWith('.jar') && !NO_CODE.test(name)).sort();
    const own = jars.filter((name) => isJarOf(provider, name));
    if (own.length === 0) continue;
    const versions = new Set(own.map((name) => /-(\d.*)\.jar$/.exec(name)?.[1]));
    if (versions.size > 1) {
      throw new TargetError(`${folder} holds several builds: ${own.join(', ')}. Give the path of one.`);
    }
    const classPath = [...new Set([...own, ...jars])].map((name) => join(folder, name));
    return { classPath, version: [...versions][0] };
  }
  return undefined;
}

function classesIn(provider: Provider, module: string): Build | undefined {
  const classPath = CLASS_FOLDERS.map((names) => names.map((name) => join(module, name))).find((folders) =>
    folders.some((folder) => existsSync(join(folder, provider.markerClass))),
  );
  return classPath && { classPath };
}

export function isJarOf(provider: Provider, path: string): boolean {
  return provider.artifactIds.includes(basename(path).replace(/(-\d.*)?\.jar$/, ''));
}
