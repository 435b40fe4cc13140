/** Fetches jars with the user's own Maven, so that their mirrors, proxies and credentials apply. */
import { copyFile, mkdir, mkdtemp, readdir, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, delimiter, dirname, join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { execa } from 'execa';
import { cached } from '../../cache/cache.js';
import { Unreachable } from '../../cache/offline.js';
import { stampsOf } from '../../cache/stamps.js';
import { TRANSIENT } from '../../cache/sweep.js';
import { findProgram, pathFolders } from '../../databases/local/find-program.js';
import { TargetError } from '../../target-error.js';
import { LIGHT_JVM } from './jdk.js';

export interface Artifact {
  group: string;
  id: string;
  version: string;
  /** Leaves out what it depends on. */
  alone?: boolean;
}

export const GSON: Artifact = { group: 'com.google.code.gson', id: 'gson', version: '2.15.0' };
export const H2: Artifact = { group: 'com.h2database', id: 'h2', version: '2.3.232' };

const PLUGIN = 'org.apache.maven.plugins:maven-dependency-plugin:3.8.1';

/** Lists, in an entry, the jars in Maven's local repository of which it holds copies. */
const ORIGINS = 'origins.txt';
const NETWORK_FAILURE = /Could not transfer|in offline mode|No versions available/;

export const isSnapshot = (version: string): boolean => version.endsWith('-SNAPSHOT');

/**
 * The paths of the jars of `artifacts` and of what they need at run time, in the cache. A jar that changes gets
 * another path, so whatever is made from these paths is made afresh too.
 */
export async function fetchJars(
  label: string,
  artifacts: Artifact[],
  notify: (message: string) => void,
): Promise<string[]> {
  if (!artifacts.some(({ version }) => isSnapshot(version))) {
    const release = await cached(label, artifacts, async (draft) => {
      notify(`Installing ${label} (once)`);
      await copyJars(await resolveJars(label, artifacts), draft);
    });
    if (!(await isReplaced(release))) return jarsIn(release);
  }
  const origins = await resolveJars(label, artifacts, '--update-snapshots');
  const build = await cached(`${TRANSIENT}${label}`, stampsOf(origins), async (draft) => {
    notify(`Installing ${label} as Maven has it now`);
    await copyJars(origins, draft);
  });
  return jarsIn(build);
}

/** The one jar of an artifact, without what it depends on. */
export async function fetchJar(artifact: Artifact, notify: (message: string) => void): Promise<string> {
  const label = `${artifact.id}-${artifact.version}`;
  return (await fetchJars(label, [{ ...artifact, alone: true }], notify)).join();
}

/** Their paths in Maven's local repository. */
function resolveJars(label: string, artifacts: Artifact[], ...flags: string[]): Promise<string[]> {
  return inScratch(async (folder) => {
    await writeFile(join(folder, 'pom.xml'), pomOf(artifacts));
    const options = ['-DincludeScope=runtime', '-Dmdep.outputFile=jars.txt', '-DoutputEncoding=UTF-8'];
    await maven(folder, [`${PLUGIN}:build-classpath`, ...options, ...flags], `install ${label}`);
    return (await readFile(join(folder, 'jars.txt'), 'utf8')).split(delimiter);
  });
}

async function copyJars(origins: string[], entry: string): Promise<void> {
  await mkdir(join(entry, 'lib'));
  await writeFile(join(entry, ORIGINS), origins.join('\n'));
  for (const origin of origins) await copyFile(origin, copyOf(origin, entry));
}

function copyOf(origin: string, entry: string): string {
  return join(entry, 'lib', basename(origin));
}

async function jarsIn(entry: string): Promise<string[]> {
  const names = await readdir(join(entry, 'lib'));
  return names.sort().map((name) => join(entry, 'lib', name));
}

/** `mvn install` overwrites a release too. A jar that has left the local repository has not changed. */
async function isReplaced(entry: string): Promise<boolean> {
  const list = await readFile(join(entry, ORIGINS), 'utf8').catch(() => '');
  for (const origin of list.split('\n').filter(Boolean)) {
    const copy = copyOf(origin, entry);
    const changed = (await stat(origin).catch(() => undefined))?.ctimeMs ?? 0;
    if (changed < (await stat(copy)).mtimeMs) continue;
    if (!(await readFile(origin)).equals(await readFile(copy))) return true;
  }
  return false;
}

/**
 * Every published version of the artifact of which `landmark` is one release. Given the user's range, Maven
 * would fetch the POM of each version in it. A range around one release makes it fetch just the list.
 */
export function publishedVersions(landmark: Artifact): Promise<string[]> {
  return inScratch(async (folder) => {
    const version = `[${landmark.version},${/^\d+\.\d+\.\d+/.exec(landmark.version)?.[0]}.1)`;
    await writeFile(join(folder, 'pom.xml'), pomOf([{ ...landmark, version, alone: true }]));
    const goal = [`${PLUGIN}:build-classpath`, '-Dmdep.outputFile=jar.txt', '--update-snapshots'];
    await maven(folder, goal, `list the versions of ${landmark.id}`);
    const home = dirname(dirname(await readFile(join(folder, 'jar.txt'), 'utf8')));
    const lists = (await readdir(home)).filter((name) => /^maven-metadata-.*\.xml$/.test(name));
    const texts = await Promise.all(lists.map((name) => readFile(join(home, name), 'utf8')));
    return texts.join('').match(/(?<=<version>)[^<]+/g) ?? [];
  });
}

/** The version at which the project in `project`, or one of its modules, resolves one of these artifacts. */
export function resolvedVersion(project: string, ids: string[]): Promise<string | undefined> {
  return inScratch(async (folder) => {
    const file = join(folder, 'list.txt');
    await writeFile(file, '');
    const options = [`-DincludeArtifactIds=${ids.join(',')}`, `-DoutputFile=${file}`, '-DappendOutput'];
    await maven(project, [`${PLUGIN}:list`, ...options], 'resolve the dependencies of pom.xml');
    return /:jar:(\d[^:\s]*):/.exec(await readFile(file, 'utf8'))?.[1];
  });
}

async function maven(cwd: string, args: string[], task: string): Promise<void> {
  // On Windows a missing program looks like one that failed.
  if (!findProgram('mvn', pathFolders())) {
    throw new Unreachable(
      'Maven was not found. Install it (Debian: apt install maven), so that mvn is on PATH.',
    );
  }
  const result = await execa('mvn', ['--batch-mode', '--quiet', ...args], {
    cwd,
    env: { MAVEN_OPTS: process.env.MAVEN_OPTS ?? LIGHT_JVM.join(' ') },
    stdin: 'ignore',
    all: true,
    reject: false,
  });
  if (!result.failed) return;
  const Failure = NETWORK_FAILURE.test(result.all) ? Unreachable : TargetError;
  throw new Failure(`Maven could not ${task}: ${causeIn(result.all)}`);
}

/** Its first error, without the address of the repository, which may hold credentials. */
function causeIn(output: string): string {
  const lines = stripVTControlCharacters(output).trim().split(/\r?\n/);
  const errors = lines.filter((line) => line.startsWith('[ERROR]'));
  const cause = errors.find((line) => !line.includes('while processing the POMs')) ?? lines[0] ?? '';
  return cause
    .replace(/^\[ERROR\] +(Failed to execute goal on project .*?:jar:1: )?/, '')
    .replace(/ -> \[Help \d+\]$/, '')
    .replace(/ \(\w+:\/\/[^)]*\)/g, '')
    .replace(/\w+:\/\/\S+/g, 'the repository');
}

function pomOf(artifacts: Artifact[]): string {
  const nothing =
    '<exclusions><exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion></exclusions>';
  const dependencies = artifacts.map(
    (artifact) => `<dependency>${coordinatesOf(artifact)}${artifact.alone ? nothing : ''}</dependency>`,
  );
  return `<project>
  <modelVersion>4.0.0</modelVersion>
  ${coordinatesOf({ group: 'flushcheck', id: 'worker', version: '1' })}
  <dependencies>${dependencies.join('\n')}</dependencies>
</project>
`;
}

function coordinatesOf({ group, id, version }: Artifact): string {
  return `<groupId>${group}</groupId><artifactId>${id}</artifactId><version>${version}</version>`;
}

async function inScratch<Result>(work: (folder: string) => Promise<Result>): Promise<Result> {
  const folder = await mkdtemp(join(tmpdir(), 'flushcheck-maven-'));
  return work(folder).finally(() => rm(folder, { recursive: true, force: true }));
}
