import { copyFile, mkdir, mkdtemp, rm, utimes, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { afterEach, beforeAll, beforeEach, describe, expect, test, vi } from 'vitest';
import { skipFor } from '../../../testing/requires.js';
import { TargetError } from '../../target-error.js';
import { startWorker } from '../../worker/process.js';
import type { Dialect } from '../../worker/protocol.js';
import type { Release } from '../release.js';
import { type Build, findBuild } from './build.js';
import { fetchJars } from './maven.js';
import { hibernate } from './orm.js';
import { PROVIDERS } from './providers.js';
import { missingTools } from './testing/missing-tools.js';
import { defaultVersion, newestIn, publishedVersion } from './versions.js';

const provider = PROVIDERS.hibernate;
const quiet = (): void => {};
const install = (release: Release, dialect: Dialect = 'sqlite') =>
  hibernate.install({ release, dialect, notify: quiet });

let folder: string;
beforeEach(async () => {
  folder = await mkdtemp(join(tmpdir(), 'flushcheck jpa-'));
});
afterEach(async () => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
  await rm(folder, { recursive: true });
});

async function touch(...paths: string[]): Promise<void> {
  for (const path of paths) {
    await mkdir(dirname(join(folder, path)), { recursive: true });
    await writeFile(join(folder, path), '');
  }
}

test.each([
  ['6.6', '6.6.53.Final'],
  ['^6', '6.6.53.Final'],
  ['<6.6.10', '6.6.9.Final'],
  ['*', '7.0.0.Final'],
  ['8', '8.0.0.Beta10'],
  ['9', undefined],
])('the newest release in %s is %s', (range, expected) => {
  const versions = ['6.6.9.Final', '6.6.53.Final', '7.0.0.CR1', '7.0.0.Final', '8.0.0.Beta9', '8.0.0.Beta10'];
  expect(newestIn(versions, range)).toBe(expected);
});

test('an exact version needs no look-up, and nonsense is refused', async () => {
  expect(await publishedVersion(provider, '6.6.53', quiet)).toBe('6.6.53.Final');
  expect(await publishedVersion(provider, '8.0.0.Beta1', quiet)).toBe('8.0.0.Beta1');
  await expect(publishedVersion(provider, 'newest', quiet)).rejects.toThrow(/is no version of hibernate/);
});

test('a missing JDK and a missing Maven are explained', async () => {
  vi.stubEnv('JAVA_HOME', folder);
  await expect(install({ kind: 'default' })).rejects.toThrow(/Java was not found.*Install JDK 17/);
  vi.stubEnv('PATH', folder);
  vi.stubEnv('FLUSHCHECK_CACHE', folder);
  const fetching = fetchJars('hibernate', [provider.artifact(provider.pinned)], quiet);
  await expect(fetching).rejects.toThrow(/Maven was not found. Install it/);
});

describe('a build', () => {
  test("is found in a checkout's module, without its sources", async () => {
    const jar = 'hibernate-core/target/libs/hibernate-core-7.5.0-SNAPSHOT';
    await touch(`${jar}.jar`, `${jar}-sources.jar`);
    const classPath = [join(folder, `${jar}.jar`)];
    expect(await findBuild(provider, folder)).toEqual({ classPath, version: '7.5.0-SNAPSHOT' });
  });

  test('may be a folder of classes', async () => {
    await touch(`target/classes/${provider.markerClass}`);
    expect(await findBuild(provider, folder)).toEqual({ classPath: [join(folder, 'target/classes')] });
  });

  test('is its classes if they were compiled after its jar', async () => {
    const [jar, marker] = ['target/hibernate-core-7.5.0.jar', `target/classes/${provider.markerClass}`];
    const after = async (older: string): Promise<Build> => {
      await touch(jar, marker);
      await utimes(join(folder, older), 1, 1);
      return findBuild(provider, folder);
    };
    expect(await after(marker)).toEqual({ classPath: [join(folder, jar)], version: '7.5.0' });
    expect(await after(jar)).toEqual({ classPath: [join(folder, 'target/classes')], version: '7.5.0' });
  });

  test('is refused if it is absent or ambiguous', async () => {
    await expect(findBuild(provider, join(folder, 'none'))).rejects.toThrow(/does not exist/);
    await expect(findBuild(provider, folder)).rejects.toThrow(/Build hibernate first/);
    await touch('hibernate-core-7.0.0.jar', 'hibernate-core-7.1.0.jar');
    await expect(findBuild(provider, folder)).rejects.toThrow(/several builds/);
  });
});

describe('with Java and Maven', () => {
  let missing: string | undefined;
  beforeAll(async () => {
    missing = await missingTools();
  });
  beforeEach((context) => {
    if (missing !== undefined) skipFor(context, missing);
  });

  test('a prefix finds a release under an earlier group id', async () => {
    expect(await publishedVersion(provider, '5.6', quiet)).toBe('5.6.15.Final');
  });

  test('a version that does not exist is explained, without an address', async () => {
    const error = await install({ kind: 'published', wanted: '7.0.999' }).catch((thrown: unknown) => thrown);
    expect(error).toBeInstanceOf(TargetError);
    expect(String(error)).toMatch(/Check that hibernate 7.0.999.Final exists/);
    expect(String(error)).not.toContain('://');
  });

  test('Hibernate 5 is refused on SQLite', async () => {
    await expect(install({ kind: 'published', wanted: '5.6.15' })).rejects.toThrow(/cannot use SQLite/);
  });

  test("the default is the project's version, or else the pinned one", async () => {
    vi.spyOn(process, 'cwd').mockReturnValue(folder);
    expect(await defaultVersion(provider, quiet)).toBe(provider.pinned);
    await writeFile(
      join(folder, 'pom.xml'),
      `<project>
        <modelVersion>4.0.0</modelVersion>
        <groupId>shop</groupId><artifactId>shop</artifactId><version>1</version>
        <properties><orm>6.6.53.Final</orm></properties>
        <dependencies><dependency>
          <groupId>org.hibernate.orm</groupId><artifactId>hibernate-core</artifactId><version>\${orm}</version>
        </dependency></dependencies>
      </project>`,
    );
    expect(await defaultVersion(provider, quiet)).toBe('6.6.53.Final');
  });

  test("a build takes the place of the release's jar", async () => {
    const name = `hibernate-core-${provider.pinned}.jar`;
    const jars = await fetchJars(`hibernate-${provider.pinned}`, [provider.artifact(provider.pinned)], quiet);
    await copyFile(jars.find((jar) => jar.endsWith(name)) ?? '', join(folder, name));
    const command = await install({ kind: 'build', path: folder });
    const paths = command.args.flatMap((argument) => argument.split(delimiter));
    expect(paths.filter((path) => path.endsWith(name))).toEqual([join(folder, name)]);
    const worker = await startWorker(command, { dialect: 'sqlite', file: join(folder, 'test.db') });
    await worker.stop();
    expect(worker.orm.version).toBe(provider.pinned);
  });
});
