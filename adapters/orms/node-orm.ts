/** Puts an ORM for Node together from what is its own. */

import type { Layout } from '../../scenario/layout.js';
import { WITHOUT_JDBC } from '../databases/portable.js';
import { Classes, type PrintedMapping } from '../repro/node/classes.js';
import { listingOf, projectOf, type TestFile } from '../repro/node/project.js';
import { runTest } from '../repro/node/run-test.js';
import { Scope } from '../repro/node/scope.js';
import { Code, literal } from '../repro/node/source.js';
import type { Toolchain } from '../repro/node/toolchain.js';
import type { TestPlan } from '../repro/plan.js';
import { installNodeWorker } from '../worker/node/install.js';
import { finalReleases } from '../worker/node/releases/published.js';
import { CONVERTED, embeddedKey } from '../worker/node/shapes.js';
import type { Dialect } from '../worker/protocol.js';
import type { Orm } from './orm.js';

interface Parts extends Pick<Orm, 'profile'> {
  toolchain: Toolchain;
  /** The top-level sections of an exported test. */
  testFile(plan: TestPlan): TestFile;
  /** What its tests declare or import, and no entity may therefore be called. */
  names: string[];
  mappingSource(classes: Classes, scope: Scope, dialect: Dialect): PrintedMapping;
}

/** The body of a function that takes the ORM's exports, and returns a `Loaded`. */
function workerSource({ names, mappingSource }: Parts, layout: Layout, dialect: Dialect): string {
  const scope = new Scope(names, false);
  const classes = new Classes(layout, scope);
  const { sections, options } = mappingSource(classes, scope, dialect);
  const named = Object.fromEntries(classes.all.map(({ name }) => [name, new Code(classes.identifier(name))]));
  const valueClasses = Object.fromEntries([
    ...classes.valueClassSource(scope).map(() => [CONVERTED, new Code(classes.valueClass)]),
    ...classes.embeddedClasses.map(({ entity, path, identifier }) => [
      embeddedKey(entity, path),
      new Code(identifier),
    ]),
  ]);
  const imports = `const { ${scope.imports.join(', ')} } = arguments[0];`;
  return [imports, ...sections, `return ${literal({ classes: named, valueClasses, options })};`].join('\n');
}

export function nodeOrm(parts: Parts): Orm {
  const { profile, toolchain, testFile } = parts;
  const { distribution } = toolchain;
  return {
    name: distribution.orm,
    version: distribution.pinned,
    profile,
    cannotUse: WITHOUT_JDBC,
    install: async (options) => ({
      ...(await installNodeWorker(distribution, options)),
      print: (layout) => workerSource(parts, layout, options.dialect),
    }),
    releases: () => finalReleases(distribution),
    reproducer: {
      embedded: 'sqlite',
      write: (plan) => projectOf(plan, toolchain, testFile(plan)),
      list: (plan) => listingOf(testFile(plan)),
      test: (project, options) => runTest(toolchain, project, options),
    },
  };
}
