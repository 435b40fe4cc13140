/** Puts an ORM for Node together from what is its own. */

import type { Layout } from '../../scenario/layout.js';
import { WITHOUT_JDBC } from '../databases/portable.js';
import { projectOf } from '../repro/node/project.js';
import { runTest } from '../repro/node/run-test.js';
import type { Toolchain } from '../repro/node/toolchain.js';
import type { TestPlan } from '../repro/plan.js';
import { installNodeWorker } from '../worker/node/install.js';
import { finalReleases } from '../worker/node/releases/published.js';
import type { Dialect } from '../worker/protocol.js';
import type { Orm } from './orm.js';

interface Parts extends Pick<Orm, 'profile'> {
  toolchain: Toolchain;
  /** The top-level sections of an exported test. */
  testFile(plan: TestPlan): string[];
  print?(layout: Layout, dialect: Dialect): string;
}

export function nodeOrm({ profile, toolchain, testFile, print }: Parts): Orm {
  const { distribution } = toolchain;
  return {
    name: distribution.orm,
    version: distribution.pinned,
    profile,
    cannotUse: WITHOUT_JDBC,
    install: async (options) => ({
      ...(await installNodeWorker(distribution, options)),
      print: print && ((layout) => print(layout, options.dialect)),
    }),
    releases: () => finalReleases(distribution),
    reproducer: {
      embedded: 'sqlite',
      write: (plan) => projectOf(plan, toolchain, testFile(plan)),
      test: (project, options) => runTest(toolchain, project, options),
    },
  };
}
