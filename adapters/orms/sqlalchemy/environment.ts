/**
 * Virtual environments in the cache. Each is renamed once it is built, which breaks the scripts in it but not
 * its interpreter, so everything is run as `python -m`.
 */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { cached, cachePath } from '../../cache/cache.js';
import { Unreachable } from '../../cache/offline.js';
import { TargetError } from '../../target-error.js';
import type { Python } from './python.js';

/** The index answered, and has no release that fits. */
export class NoSuchRelease extends TargetError {}

/**
 * Takes an older wheel over a newer release that would need a compiler. cryptography, with which PyMySQL logs in
 * without TLS, has no wheels for Intel macOS after version 48.
 */
export const PREFER_WHEELS = '--prefer-binary';

/** pip's own reading of PEP 440. Its arguments are a JSON list of versions and one of specifiers. */
const NEWEST = `import json, sys
from pip._vendor.packaging.specifiers import SpecifierSet
from pip._vendor.packaging.version import Version
versions, specifiers = map(json.loads, sys.argv[1:])
print(max((v for s in specifiers for v in SpecifierSet(s).filter(versions)), key=Version, default=''))`;

export class Environments {
  constructor(
    private readonly python: Python,
    private readonly notify: (message: string) => void,
  ) {}

  /** The interpreter of an environment with these requirements. `stamp` tells apart two files of one name. */
  async with(label: string, requirements: string[], stamp = ''): Promise<string> {
    const folder = await cached(label, [this.python, requirements, stamp], async (draft) => {
      this.notify(`Installing ${label} (once)`);
      await this.create(draft, '--without-pip');
      const install = ['install', PREFER_WHEELS, ...requirements];
      await this.pip(`install ${label}`, ['--python', interpreterIn(draft), ...install]);
    });
    return interpreterIn(folder);
  }

  has(label: string, requirements: string[]): boolean {
    return existsSync(cachePath(label, [this.python, requirements, '']));
  }

  /** The newest of `versions` that meets one of the specifiers. It asks no index. */
  async newestOf(versions: string[], specifiers: string[]): Promise<string | undefined> {
    const lists = [versions, specifiers].map((list) => JSON.stringify(list));
    return (await execa(await this.pipInterpreter(), ['-I', '-c', NEWEST, ...lists])).stdout || undefined;
  }

  /** The version that pip would choose. */
  async resolve(requirement: string): Promise<string> {
    const flags = ['--dry-run', '--ignore-installed', '--no-deps', '--report', '-'];
    const report = await this.pip(`look up ${requirement}`, ['install', ...flags, requirement]);
    return JSON.parse(report).install[0].metadata.version;
  }

  /** The final releases that the index has. */
  async versions(name: string): Promise<string[]> {
    // --verbose cancels the --quiet of every call, under which pip would print no list.
    const listing = await this.pip(`list the versions of ${name}`, ['index', 'versions', '--verbose', name]);
    return /^Available versions: (.*)$/m.exec(listing)?.[1]?.split(', ') ?? [];
  }

  /** One pip serves every environment, since setting it up takes longer than most installs. */
  private async pipInterpreter(): Promise<string> {
    return interpreterIn(await cached('pip', this.python, (draft) => this.create(draft)));
  }

  private async pip(purpose: string, args: string[]): Promise<string> {
    const quiet = ['--quiet', '--no-input', '--disable-pip-version-check', '--retries=2'];
    const result = await execa(await this.pipInterpreter(), ['-I', '-m', 'pip', ...quiet, ...args], {
      env: { PIP_USER: 'false' },
      reject: false,
    });
    if (!result.failed) return result.stdout;
    if (/requirement sqlalchemy\S* \(from versions: \d/i.test(result.stderr)) {
      throw new NoSuchRelease(`pip could not ${purpose}: there is no such release.`);
    }
    // The address of an index may hold credentials, and this message may be saved with the results.
    const errors = result.stderr.split('\n').filter((line) => /^error/i.test(line));
    const cause = errors.slice(-3).join('\n') || result.stderr || 'It gave no reason.';
    // To pip, an index that is out of reach is one without releases.
    const isOffline = /from versions: none|No matching distribution|Max retries exceeded/.test(result.stderr);
    throw new (isOffline ? Unreachable : TargetError)(
      `pip could not ${purpose}. Check the network and pip's configuration.\n` +
        cause.replace(/https?:\/\/\S+|host='[^']*'/g, '...').slice(0, 1_000),
    );
  }

  private async create(folder: string, ...flags: string[]): Promise<void> {
    const { program } = this.python;
    const result = await execa(program, ['-I', '-m', 'venv', ...flags, folder], { reject: false, all: true });
    if (!result.failed) return;
    throw new TargetError(
      `${program} could not make a virtual environment. Install its venv module ` +
        `(on Debian and Ubuntu: apt-get install python3-venv).\n${result.all.split('\n')[0]}`,
    );
  }
}

function interpreterIn(folder: string): string {
  return process.platform === 'win32' ? join(folder, 'Scripts', 'python.exe') : join(folder, 'bin', 'python');
}
