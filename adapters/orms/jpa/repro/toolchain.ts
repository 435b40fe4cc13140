/** What compiles and runs a project without Maven: the jars that its pom names, from the cache. */

import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { execa } from 'execa';
import { cached } from '../../../cache/cache.js';
import type { TestOptions } from '../../../repro/plan.js';
import { gatherForTest, supportJars, validatorJars } from '../install.js';
import { LIGHT_JVM } from '../jdk.js';
import { fetchJars } from '../maven.js';
import type { Vendor } from '../providers.js';
import { JUNIT } from './project/pom.js';

export interface Toolchain {
  java: string;
  libraries: string[];
  /** The worker's classes, which launch the test. The project is compiled without them. */
  launcher: string[];
  agent: string[];
}

export async function toolchainFor(vendor: Vendor, options: TestOptions): Promise<Toolchain> {
  const { plan, notify } = options;
  const { java, version, jars, worker } = await gatherForTest(vendor, options, vendor.version);
  const driver = await supportJars(vendor, version, { dialect: plan.database, notify });
  const validator = plan.layout.settings?.includes('validated') ? await validatorJars(vendor, notify) : [];
  return {
    java,
    libraries: [...jars, ...driver, ...validator, ...(await fetchJars('junit', JUNIT, notify))],
    launcher: worker,
    agent: vendor.agent ? [`-javaagent:${await agentJar(java, vendor.agent)}`] : [],
  };
}

/** A jar with only a manifest, since a build may be a folder of classes. */
async function agentJar(java: string, agentClass: string): Promise<string> {
  const manifest = `Premain-Class: ${agentClass}\nCan-Redefine-Classes: true\nCan-Retransform-Classes: true\n`;
  const folder = await cached('jpa-agent', manifest, async (draft) => {
    await writeFile(join(draft, 'manifest'), manifest);
    const tool = ['--module', 'jdk.jartool/sun.tools.jar.Main'];
    await execa(java, [...LIGHT_JVM, ...tool, 'cfm', 'agent.jar', 'manifest'], { cwd: draft });
  });
  return join(folder, 'agent.jar');
}
