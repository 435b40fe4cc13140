/** Compiles a project and runs its test under JUnit, as `mvn test` would but without Maven's seconds of start-up. */

import { copyFile, readFile } from 'node:fs/promises';
import { delimiter, join } from 'node:path';
import { execa } from 'execa';
import type { Project, TestOptions, TestOutcome } from '../../../repro/plan.js';
import { inScratch, outcomeOf, reportSchema, urlOf, writeFiles } from '../../../repro/run.js';
import { TargetError } from '../../../target-error.js';
import { type ServerConnection, sslModeOf } from '../../../worker/node/connection.js';
import type { Connection } from '../../../worker/protocol.js';
import { PACKAGE } from '../java/imports.js';
import { JAVAC, LIGHT_JVM } from '../jdk.js';
import { withArchive } from './class-archive.js';
import { TEST_CLASS } from './program/test-class.js';
import { jvmOptions } from './project/pom.js';
import type { Subject } from './subject.js';
import { toolchainFor } from './toolchain.js';
import { RESOURCES } from './write.js';

/** The test has a shorter limit of its own for its steps. */
const TIME_LIMIT_MS = 180_000;
const CLASSES = 'classes';
const REPORT = 'report.json';
/** A copy, because MariaDB's driver has no escapes for a path in its URL. */
const CA_FILE = 'authorities.pem';

export function runProject(subject: Subject, project: Project, options: TestOptions): Promise<TestOutcome> {
  return inScratch(options, (folder) => runIn(folder, subject, project, options));
}

async function runIn(
  folder: string,
  subject: Subject,
  { files }: Project,
  options: TestOptions,
): Promise<TestOutcome> {
  const { signal, connection, plan } = options;
  const { java, libraries, launcher, agent } = await toolchainFor(subject.vendor, options);
  for (const [path, text] of Object.entries(files)) {
    // As under Maven, persistence.xml lies beside the classes.
    const resources = RESOURCES.find((root) => path.startsWith(root));
    await writeFiles(folder, { [resources ? path.replace(resources, CLASSES) : path]: text });
  }
  if (connection && 'caFile' in connection && connection.caFile)
    await copyFile(connection.caFile, join(folder, CA_FILE));
  const jvm = async (task: string, args: string[]): Promise<void> => {
    const result = await execa(java, [...LIGHT_JVM, '-Xmx512m', `-Djava.io.tmpdir=${folder}`, ...args], {
      cwd: folder,
      env: { DATABASE_URL: connection && databaseUrl(connection) },
      stdin: 'ignore',
      stdout: 'ignore',
      cancelSignal: signal,
      timeout: TIME_LIMIT_MS,
      reject: false,
    });
    if (result.timedOut) throw new TargetError(`${task} took more than ${TIME_LIMIT_MS / 1000} s`);
    if (result.failed) throw new TargetError(`${task} failed: ${gistOf(result.stderr)}`);
  };
  const sources = Object.keys(files).filter((path) => path.endsWith('.java'));
  const compiler = [...JAVAC, '-cp', libraries.join(delimiter), '-d', CLASSES, ...sources];
  await withArchive({ java, jars: [], scratch: folder }, (shared) =>
    jvm('compiling', [...shared, ...compiler]),
  );
  const classPath = [...libraries, ...launcher, CLASSES].join(delimiter);
  const main = ['-cp', classPath, 'flushcheck.repro.Launcher', `${PACKAGE}.${TEST_CLASS}`, REPORT];
  const launch = (shared: string[]): Promise<void> =>
    jvm('JUnit', [...shared, ...agent, ...jvmOptions(subject), '-Duser.language=en', ...main]);
  // A build changes under the same paths.
  if (options.release.kind === 'build') await launch([]);
  else await withArchive({ java, jars: libraries, scratch: folder }, launch);
  return outcomeOf(
    reportSchema.parse(JSON.parse(await readFile(join(folder, REPORT), 'utf8'))),
    plan,
    ' ==> ',
  );
}

/** The first complaints, without the frames of stack traces. */
function gistOf(output: string): string {
  const lines = output.split('\n').filter((line) => !/^\s+at /.test(line));
  return lines.slice(0, 6).join(' ').replace(/\s+/g, ' ');
}

/** The query goes to the JDBC driver as it is. */
function databaseUrl(connection: Connection): string | undefined {
  if (connection.dialect === 'sqlite') return undefined;
  const { dialect } = connection;
  const options = dialect === 'postgres' ? postgresOptions(connection) : mariadbOptions(connection);
  return urlOf(dialect, connection, options.join('&'));
}

function postgresOptions(connection: ServerConnection): string[] {
  const mode = `sslmode=${sslModeOf(connection)}`;
  if (connection.tls !== 'verify') return [mode];
  return [
    mode,
    connection.caFile ? `sslrootcert=${CA_FILE}` : 'sslfactory=org.postgresql.ssl.DefaultJavaSSLFactory',
  ];
}

function mariadbOptions(connection: ServerConnection): string[] {
  return [
    `sslMode=${connection.tls === 'require' ? 'trust' : sslModeOf(connection)}`,
    ...(connection.caFile ? [`serverSslCert=${CA_FILE}`] : []),
    ...(connection.allowPublicKeyRetrieval ? ['allowPublicKeyRetrieval=true'] : []),
  ];
}
