/** The JDK that compiles and runs the worker. */
import { dirname, join } from 'node:path';
import { execa } from 'execa';
import { findProgram, pathFolders } from '../../databases/local/find-program.js';
import { TargetError } from '../../target-error.js';

const OLDEST = 17;
const ADVICE = `Install JDK ${OLDEST} or later (Debian: apt install default-jdk-headless), or set JAVA_HOME to one.`;

/** For JVMs that live for seconds or keep loading new classes, and share few cores. */
export const LIGHT_JVM = ['-XX:+UseSerialGC', '-XX:TieredStopAtLevel=1', '-XX:-UsePerfData'];

/** Providers order their work by identity hash codes. Only constant ones make a case repeatable. */
export const REPEATABLE_JVM = ['-XX:+UnlockExperimentalVMOptions', '-XX:hashCode=2'];

/** The arguments that make `java` the compiler of that very JDK, whichever `javac` is on PATH. */
export const JAVAC = [
  ...['--module', 'jdk.compiler/com.sun.tools.javac.Main'],
  ...['--release', String(OLDEST), '-encoding', 'UTF-8', '-proc:none'],
];

/** The `java` of JAVA_HOME or else of PATH, which is also Maven's choice. */
export async function findJava(): Promise<string> {
  const { JAVA_HOME } = process.env;
  const java = JAVA_HOME ? join(JAVA_HOME, 'bin', 'java') : 'java';
  // On Windows a missing program looks like one that failed.
  if (!findProgram('java', JAVA_HOME ? [dirname(java)] : pathFolders())) {
    throw new TargetError(`Java was not found (tried ${java}). ${ADVICE}`);
  }
  const { stdout } = await execa(java, ['--list-modules'], { reject: false });
  const version = Number(/^java\.base@(\d+)/m.exec(stdout)?.[1] ?? 0);
  if (version < OLDEST) throw new TargetError(`${java} is older than Java ${OLDEST}. ${ADVICE}`);
  if (!/^jdk\.compiler@/m.test(stdout)) {
    throw new TargetError(`${java} has no compiler, which the worker needs for entity classes. ${ADVICE}`);
  }
  return java;
}

export async function javac(java: string, args: string[], cwd: string): Promise<void> {
  const result = await execa(java, [...LIGHT_JVM, ...JAVAC, ...args], { cwd, reject: false });
  if (result.failed) {
    const cause = result.stderr.split('\n').slice(0, 6).join('\n') || result.shortMessage;
    throw new TargetError(`The worker does not compile against this release. Try a later one.\n${cause}`);
  }
}
