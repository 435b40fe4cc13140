/** Compiles the worker into the cache, once for each release and each state of its sources. */
import { mkdir, readdir, readFile, writeFile } from 'node:fs/promises';
import { delimiter, dirname, join, relative } from 'node:path';
import { cached, cacheRoot } from '../../cache/cache.js';
import { TRANSIENT } from '../../cache/sweep.js';
import { PACKAGE_ROOT } from '../../package-root.js';
import { javac } from './jdk.js';

const SOURCES = join(PACKAGE_ROOT, 'adapters', 'orms', 'jpa', 'src');

/** The package of the persistence API. The sources are written for the newer one. */
export type Namespace = 'jakarta.persistence' | 'javax.persistence';

/** Returns the folder of the worker's classes. */
export async function compileWorker(java: string, jars: string[], namespace: Namespace): Promise<string> {
  const sources = await readSources(namespace);
  const isBuild = jars.some((jar) => relative(cacheRoot(), jar).startsWith(TRANSIENT));
  const folder = await cached(`${isBuild ? TRANSIENT : ''}jpa-worker`, { jars, sources }, async (draft) => {
    for (const { path, text } of sources) {
      await mkdir(dirname(join(draft, path)), { recursive: true });
      await writeFile(join(draft, path), text);
    }
    const paths = sources.map(({ path }) => path);
    await javac(java, ['--class-path', jars.join(delimiter), '-d', 'classes', ...paths], draft);
  });
  return join(folder, 'classes');
}

async function readSources(namespace: Namespace): Promise<{ path: string; text: string }[]> {
  const names = (await readdir(SOURCES, { recursive: true })).filter((name) => name.endsWith('.java'));
  return Promise.all(
    names.sort().map(async (name) => {
      const text = await readFile(join(SOURCES, name), 'utf8');
      return { path: join('src', name), text: text.replaceAll('jakarta.persistence', namespace) };
    }),
  );
}
