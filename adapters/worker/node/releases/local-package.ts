/** Reads the packages that are on disk. */
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { z } from 'zod';

const ranges = z.record(z.string(), z.string()).default({});

const manifestSchema = z.object({
  name: z.string(),
  version: z.string(),
  main: z.string().default('index.js'),
  exports: z.unknown().optional(),
  dependencies: ranges,
  peerDependencies: ranges,
  peerDependenciesMeta: z.record(z.string(), z.object({ optional: z.boolean().optional() })).default({}),
});

export type LocalPackage = z.infer<typeof manifestSchema> & { folder: string };

export function readJson<Content>(file: string, schema: z.ZodType<Content>): Content | undefined {
  try {
    return schema.parse(JSON.parse(readFileSync(file, 'utf8')));
  } catch {
    return undefined;
  }
}

export function packageAt(folder: string): LocalPackage | undefined {
  const manifest = readJson(join(folder, 'package.json'), manifestSchema);
  return manifest && { ...manifest, folder: realpathSync(folder) };
}

/** The package that code in `folder` would get by that name. A workspace may keep it further up. */
export function packageSeenFrom(folder: string, name: string): LocalPackage | undefined {
  const found = packageAt(join(folder, 'node_modules', name));
  return found ?? (dirname(folder) === folder ? undefined : packageSeenFrom(dirname(folder), name));
}

/** A source folder has a manifest too, but its entry point is TypeScript or is not there yet. */
export function isBuilt({ folder, main, exports }: LocalPackage): boolean {
  const entries = exports === undefined ? [main, `${main}.js`] : entriesOf(exports);
  return entries.some((entry) => /\.[cm]?js$/.test(entry) && existsSync(join(folder, entry)));
}

/** What must be installed beside the package for it to load. */
export function requirementsOf(local: LocalPackage): [name: string, range: string][] {
  const peers = Object.entries(local.peerDependencies);
  const required = peers.filter(([name]) => !local.peerDependenciesMeta[name]?.optional);
  return [...required, ...Object.entries(local.dependencies)];
}

function entriesOf(exports: unknown): string[] {
  if (typeof exports === 'string') return [exports];
  if (typeof exports !== 'object' || exports === null) return [];
  return '.' in exports ? entriesOf(exports['.']) : Object.values(exports).flatMap(entriesOf);
}
