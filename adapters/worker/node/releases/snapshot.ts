/**
 * Copies a build into the cache. In its own folder it would not find the cache's drivers, nor they it, and a
 * rebuild would change it in the middle of a run.
 */
import { copyFileSync, mkdirSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { symlink } from 'node:fs/promises';
import { dirname, join, relative } from 'node:path';
import { cached } from '../../../cache/cache.js';
import { stampsOf } from '../../../cache/stamps.js';
import { TRANSIENT } from '../../../cache/sweep.js';
import type { LocalPackage } from './local-package.js';

const NEVER_LOADED = /^\.|\.(map|md|[cm]?ts)$/;

/** Returns a folder whose `node_modules` holds `packages`. Whatever else they load comes from `support`. */
export async function snapshot(label: string, packages: LocalPackage[], support: string): Promise<string> {
  const files = packages.flatMap(({ name, folder }) => {
    // Only in the cache is a package's own node_modules the one that belongs with `support`.
    const nested = folder.startsWith(realpathSync(support));
    return filesIn(folder, nested).map((from) => ({ from, to: join(name, relative(folder, from)) }));
  });
  const stamps = stampsOf(files.map(({ from }) => from));
  const entry = await cached(`${TRANSIENT}${label}`, [support, stamps], async (draft) => {
    // Node looks upwards, so it finds the copies first and the supporting packages second.
    await symlink(join(support, 'node_modules'), join(draft, 'node_modules'), 'junction');
    for (const { from, to } of files) {
      const copy = join(draft, 'orm', 'node_modules', to);
      mkdirSync(dirname(copy), { recursive: true });
      copyFileSync(from, copy);
    }
  });
  return join(entry, 'orm');
}

function filesIn(folder: string, nested: boolean): string[] {
  return readdirSync(folder)
    .filter((name) => !NEVER_LOADED.test(name) && (nested || name !== 'node_modules'))
    .sort()
    .flatMap((name) => {
      const path = join(folder, name);
      const stats = statSync(path, { throwIfNoEntry: false });
      if (stats?.isDirectory()) return filesIn(path, nested);
      return stats?.isFile() ? [path] : [];
    });
}
