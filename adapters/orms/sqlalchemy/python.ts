/** Finds the Python that the worker runs on. */
import { execa } from 'execa';
import semver from 'semver';
import { TargetError } from '../../target-error.js';

/** What SQLAlchemy 2.1 needs. */
const OLDEST = '3.11';
/** The installer for Windows puts only `py` on PATH. */
const NAMES = ['python3', 'python', 'python3.14', 'python3.13', 'python3.12', 'python3.11', 'py'];

/**
 * Inside a virtual environment, `_base_executable` is the Python that outlives it. It is one line because a
 * `python.bat`, such as pyenv's on Windows, passes no more on.
 */
const DESCRIBE = [
  'import os, sys',
  "sys.stdout.reconfigure(encoding='utf-8')",
  "print(*sys.version_info[:3], sep='.')",
  "print(os.path.realpath(getattr(sys, '_base_executable', sys.executable)))",
].join('; ');

export interface Python {
  program: string;
  version: string;
}

export async function findPython(): Promise<Python> {
  const chosen = process.env.FLUSHCHECK_PYTHON;
  let problem = chosen ? `${chosen} does not run` : 'there is none on PATH';
  for (const name of chosen ? [chosen] : NAMES) {
    const { failed, stdout } = await execa(name, ['-I', '-c', DESCRIBE], { reject: false, stdin: 'ignore' });
    if (failed) continue;
    const [version = '', program = name] = stdout.split(/\r?\n/);
    if (semver.satisfies(version, `>=${OLDEST}`)) return { program, version };
    problem = `${name} is ${version}`;
  }
  throw new TargetError(
    `SQLAlchemy needs Python ${OLDEST} or later, and ${problem}. Install one, or set FLUSHCHECK_PYTHON to its path.`,
  );
}
