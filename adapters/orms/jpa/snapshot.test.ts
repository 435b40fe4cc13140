/** What a maintainer puts into Maven's local repository with `mvn install`, again and again under one name. */
import { randomUUID } from 'node:crypto';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, delimiter, dirname, join } from 'node:path';
import { execa } from 'execa';
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { scratch } from '../../../testing/cli.js';
import { skipFor } from '../../../testing/requires.js';
import type { Release } from '../release.js';
import { gatherForTest, install } from './install.js';
import { LIGHT_JVM } from './jdk.js';
import { type Artifact, fetchJars } from './maven.js';
import { PROVIDERS } from './providers.js';
import { missingTools } from './testing/missing-tools.js';

const notify = (): void => {};
const real = PROVIDERS.hibernate.artifact(PROVIDERS.hibernate.pinned);

beforeEach(async (context) => {
  const missing = await missingTools();
  if (missing) skipFor(context, missing);
  return () => vi.unstubAllEnvs();
});

function artifactAt(version: string): Artifact {
  return { group: `flushcheck-test-${randomUUID()}`, id: 'patch', version };
}

/** Installs a jar that holds `mark` and depends on Hibernate, and returns its bytes. */
async function mavenInstall(artifact: Artifact, mark: string): Promise<Buffer> {
  const cwd = scratch();
  const coordinates = ({ group, id, version }: Artifact): string =>
    `<groupId>${group}</groupId><artifactId>${id}</artifactId><version>${version}</version>`;
  writeFileSync(
    join(cwd, 'patch.pom'),
    `<project><modelVersion>4.0.0</modelVersion>${coordinates(artifact)}
      <dependencies><dependency>${coordinates(real)}</dependency></dependencies></project>`,
  );
  writeFileSync(join(cwd, mark), mark);
  await execa('jar', ['cf', 'patch.jar', mark], { cwd });
  const goal = ['--batch-mode', 'install:install-file', '-Dfile=patch.jar', '-DpomFile=patch.pom'];
  const { stdout } = await execa('mvn', goal, { cwd, env: { MAVEN_OPTS: LIGHT_JVM.join(' ') } });
  const group = new RegExp(`Installing .* to (.*${artifact.group})`).exec(stdout)?.[1];
  if (group) onTestFinished(() => rmSync(group, { recursive: true, force: true }));
  return readFileSync(join(cwd, 'patch.jar'));
}

function patchIn(paths: string[]): Buffer {
  return readFileSync(paths.find((path) => basename(path).startsWith('patch-')) ?? 'no such jar');
}

test('a snapshot is taken afresh by the worker and by its exported tests', async () => {
  vi.stubEnv('FLUSHCHECK_CACHE', scratch());
  const artifact = artifactAt('7.9.0-SNAPSHOT');
  const provider = { ...PROVIDERS.hibernate, artifact: () => artifact };
  const release: Release = { kind: 'published', wanted: artifact.version };
  for (const mark of ['faulty', 'mended']) {
    const jar = await mavenInstall(artifact, mark);
    const { args } = await install(provider, { release, dialect: 'postgres', notify });
    expect(patchIn(args.flatMap((argument) => argument.split(delimiter)))).toEqual(jar);
    // EclipseLink's snapshots call themselves by the number of the release to come.
    expect(patchIn((await gatherForTest(provider, { release, notify }, '7.9.0')).jars)).toEqual(jar);
  }
});

test('a release is taken afresh once it has been overwritten, and until then needs no Maven', async () => {
  vi.stubEnv('FLUSHCHECK_CACHE', scratch());
  const artifact = { ...artifactAt('1.0'), alone: true };
  await mavenInstall(artifact, 'faulty');
  const first = await fetchJars('patch', [artifact], notify);
  const { PATH } = process.env;
  vi.stubEnv('PATH', dirname(first[0] ?? ''));
  expect(await fetchJars('patch', [artifact], notify)).toEqual(first);
  vi.stubEnv('PATH', PATH);
  const jar = await mavenInstall(artifact, 'mended');
  expect(patchIn(await fetchJars('patch', [artifact], notify))).toEqual(jar);
});
