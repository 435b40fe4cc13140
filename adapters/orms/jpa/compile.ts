/** Compiles Java into the cache, once for each class path and each state of the sources. */
import { mkdir, readdir, readFile, writeFile } from 'node:fs/promises';
import { delimiter, dirname, join, relative } from 'node:path';
import { cached, cacheRoot } from '../../cache/cache.js';
import { TRANSIENT } from '../../cache/sweep.js';
import { javac } from './jdk.js';

/** Compiles every Java file below `root`, and returns the folder of the classes. */
export async function compileSources(
  label: string,
  java: string,
  root: string,
  jars: string[],
  adapt: (text: string) => string = String,
): Promise<string> {
  const names = (await readdir(root, { recursive: true })).filter((name) => name.endsWith('.java'));
  const sources = await Promise.all(
    names.sort().map(async (name) => ({
      path: join('src', name),
      text: adapt(await readFile(join(root, name), 'utf8')),
    })),
  );
  const isBuild = jars.some((jar) => relative(cacheRoot(), jar).startsWith(TRANSIENT));
  const folder = await cached(`${isBuild ? TRANSIENT : ''}${label}`, { jars, sources }, async (draft) => {
    for (const { path, text } of sources) {
      await mkdir(dirname(join(draft, path)), { recursive: true });
      await writeFile(join(draft, path), text);
    }
    const paths = sources.map(({ path }) => path);
    await javac(java, ['--class-path', jars.join(delimiter), '-d', 'classes', ...paths], draft);
  });
  return join(folder, 'classes');
}
