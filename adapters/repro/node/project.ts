/** The files around a test. */

import semver from 'semver';
import { paragraphs } from '../../../base/text.js';
import { InputError } from '../../../input/input-error.js';
import { RUNTIMES } from '../../cache/node.js';
import { portable } from '../../databases/portable.js';
import { packageSet } from '../../worker/node/releases/distribution.js';
import type { Listing, Project, TestPlan } from '../plan.js';
import { withReadme } from '../readme.js';
import type { Toolchain } from './toolchain.js';

export const TEST_FILE = 'repro.test.ts';

/** The oldest Node on which the test runners work. */
const OLDEST_NODE = '20.19.0';

const RUNTIME_NOTE =
  'so `optionalDependencies` brings Node 24 for `npm test`.\nDelete that section to use your own.';

/** npm 10 leaves the runtime out of node_modules/.bin, and SQLite's client then crashes an older Node. */
const RELINK = 'npm rebuild --ignore-scripts';

export function versionOf({ orm }: TestPlan): string {
  const version = semver.valid(orm.version);
  if (version === null) throw new InputError(`${JSON.stringify(orm.version)} is no exact version`);
  return version;
}

export interface TestFile {
  /** All its top-level parts. */
  sections: string[];
  mapping: string[];
  statements: string[];
  helpers: string[];
}

export function listingOf({ mapping, statements, helpers }: TestFile): Listing {
  const steps = paragraphs([statements.join('\n').trim(), ...helpers]);
  return { language: 'ts', mapping: paragraphs(mapping), steps };
}

export function projectOf(plan: TestPlan, toolchain: Toolchain, { sections }: TestFile): Project {
  const version = versionOf(plan);
  const needs = toolchain.distribution.needs(version, portable(plan.database));
  const { dependencies, overrides } = packageSet(
    needs,
    Object.fromEntries(needs.own.map((name) => [name, version])),
  );
  const bringsNode = !semver.satisfies(OLDEST_NODE, needs.node);
  const manifest = {
    name: `${toolchain.distribution.orm}-reproduction`,
    private: true,
    type: 'module',
    scripts: { pretest: bringsNode ? RELINK : undefined, test: toolchain.script },
    dependencies,
    devDependencies: toolchain.tools,
    // npm installs the one that fits the platform, and `npm test` finds it first.
    optionalDependencies: bringsNode ? Object.fromEntries(Object.values(RUNTIMES).sort()) : undefined,
    overrides,
  };
  const compilerOptions = {
    target: 'ES2022',
    module: 'NodeNext',
    strict: true,
    skipLibCheck: true,
    // A property that the ORM has not loaded must not exist.
    useDefineForClassFields: false,
    ...toolchain.compilerOptions,
  };
  const files = {
    [TEST_FILE]: `${sections.join('\n\n')}\n`,
    'package.json': json(manifest),
    'tsconfig.json': json({ compilerOptions }),
    ...toolchain.files,
  };
  return withReadme(plan, files, {
    subject: `${toolchain.title} ${version}`,
    test: TEST_FILE,
    command: 'npm install && npm test',
    scheme: plan.database === 'postgres' ? 'postgresql' : 'mysql',
    tls: 'sslmode=verify-full&sslrootcert=ca.pem',
    notes: [bringsNode && `The packages need Node \`${needs.node}\`, ${RUNTIME_NOTE}`],
  });
}

function json(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}
