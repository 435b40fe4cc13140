/** Most of a test's time goes into loading the same classes again, which a class-data archive saves. */
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { execa } from 'execa';
import { cached, cachePath } from '../../../cache/cache.js';
import { TRANSIENT } from '../../../cache/sweep.js';
import { LIGHT_JVM } from '../jdk.js';

/** An archive costs about as much as this many runs save, so a single `repro` makes none. */
const WORTHWHILE_RUN = 4;
const LABEL = `${TRANSIENT}jpa-classes`;
const ARCHIVE = 'classes.jsa';

const runs = new Map<string, number>();

/** `run` starts a JVM with these further options, and with a class path that begins with `jars`. */
export async function withArchive(
  { java, jars, scratch }: { java: string; jars: string[]; scratch: string },
  run: (options: string[]) => Promise<void>,
): Promise<void> {
  const recipe = { jars, jdk: (await execa(java, ['--full-version'])).stdout };
  const list = join(scratch, 'classes.txt');
  const archive = (): Promise<string> =>
    cached(LABEL, recipe, async (draft) => {
      const dump = [`-XX:SharedClassListFile=${list}`, `-XX:SharedArchiveFile=${join(draft, ARCHIVE)}`];
      const classPath = jars.length > 0 ? ['-cp', jars.join(delimiter)] : [];
      await execa(java, [...LIGHT_JVM, '-Xshare:dump', ...dump, ...classPath], { stdio: 'ignore' });
    });
  const entry = cachePath(LABEL, recipe);
  if (existsSync(entry)) return run([`-XX:SharedArchiveFile=${join(await archive(), ARCHIVE)}`]);
  runs.set(entry, (runs.get(entry) ?? 0) + 1);
  if (runs.get(entry) !== WORTHWHILE_RUN) return run([]);
  await run([`-XX:DumpLoadedClassList=${list}`]);
  // Tests are only slower on a JVM that cannot make one.
  await archive().catch(() => {});
}
