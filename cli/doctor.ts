import { join } from 'node:path';
import type { Command } from 'commander';
import { cacheRoot } from '../adapters/cache/cache.js';
import { checkConstraints } from '../adapters/databases/check-constraints.js';
import type { DatabaseSource } from '../adapters/databases/database.js';
import { redact } from '../adapters/databases/redact.js';
import { databaseSource } from '../adapters/databases/registry.js';
import type { Replay, TargetResult } from '../reports/results/format.js';
import { scenarioJson, writeAtomically } from '../reports/results/write.js';
import { findingText, printable, sectionsFor, targetName } from '../reports/text/finding.js';
import { replayText } from '../reports/text/replay.js';
import { replayArguments } from '../reports/text/shell.js';
import { replay } from '../runner/replay.js';
import type { Session } from '../runner/targets/session.js';
import { SMOKE } from '../runner/targets/smoke.js';
import { VERSION } from '../runner/version.js';
import type { Scenario } from '../scenario/format.js';
import { EXIT } from './exit.js';
import { sessionOf, type TargetFlags, withTargetOptions } from './options/targets.js';
import { self, terminal } from './output.js';
import { printNotice } from './progress.js';

const SERVERS = ['postgres', 'mariadb'];
const INDENT = ' '.repeat(8);

export function addDoctor(program: Command): void {
  const command = program
    .command('doctor')
    .description('start each target and play a few plain scenarios on it');
  withTargetOptions(command)
    .addHelpText(
      'after',
      `\nWithout --db it also tries postgres and mariadb, and does not fail if they cannot start.`,
    )
    .action(perform);
}

const FOLDER = join('flushcheck-out', 'doctor');

function isFailed({ verdict }: Replay): boolean {
  return verdict !== 'conforms' && verdict !== 'unsupported';
}

/** Returns where the scenario is, or why it could not be saved. */
function save(name: string, scenario: Scenario): { file: string } | { refusal: string } {
  const file = join(FOLDER, `${name.replaceAll(' ', '-')}.json`);
  try {
    writeAtomically(file, scenarioJson({ ...scenario, name }));
    return { file };
  } catch (error) {
    return { refusal: (error as Error).message };
  }
}

/** Its steps, what went wrong, and the command that plays it again. */
function failedCheckText(check: Replay, target: TargetResult): string[] {
  const scenario = SMOKE.find(({ file }) => file === check.file)?.scenario;
  if (!scenario) return [];
  const saved = save(check.file, scenario);
  const command =
    'file' in saved ? `${self()} ${replayArguments(saved.file, target)}` : printable(saved.refusal);
  const screen = { ...terminal(), width: terminal().width - INDENT.length };
  const finding = target.findings.find(({ file }) => file === check.file);
  const text = finding
    ? findingText(finding, `in the check "${check.file}"`, command, screen)
    : [
        replayText(check, scenario, targetName(target), screen),
        ...sectionsFor(screen)('Replay', [command], false),
      ].join('\n');
  return [...text.split('\n'), ''];
}

function faultsOf(target: TargetResult): string[] {
  if (target.failure) return [printable(target.failure)];
  return (target.replays ?? []).filter(isFailed).flatMap((check) => failedCheckText(check, target));
}

/** The same database, which proves its constraints once it has started. */
function proving(source: DatabaseSource, report: (name: string, faults: string[]) => void): DatabaseSource {
  return {
    ...source,
    async start(notify) {
      const server = await source.start(notify);
      const faults = await checkConstraints(server).catch((error: Error) => [
        redact(error.message, source.secrets),
      ]);
      report(`every kind of constraint on ${server.name} ${server.version}`, faults.map(printable));
      return server;
    },
  };
}

async function perform(flags: TargetFlags): Promise<void> {
  const notify = (message: string): void => {
    if (!message.includes(' cannot run: ')) printNotice(message);
  };
  const lines = [`flushcheck ${VERSION} on Node ${process.versions.node}`, `cache: ${cacheRoot()}`];
  let healthy = true;
  const report = (state: string, name: string, remarks: string[]): void => {
    lines.push(state.padEnd(INDENT.length) + name, ...remarks.map((remark) => (INDENT + remark).trimEnd()));
    healthy &&= state !== 'FAILED';
  };
  const check = async (session: Session, isOptional: boolean): Promise<void> => {
    const databases = session.databases.map((source) =>
      proving(source, (name, faults) => report(faults.length > 0 ? 'FAILED' : 'holds', name, faults)),
    );
    for (const target of (await replay(SMOKE, { ...session, databases })).targets) {
      const faults = faultsOf(target);
      const bad = isOptional && target.database.version === '' ? 'missing' : 'FAILED';
      const fine = target.cases > 0 && target.verdicts.unsupported === target.cases ? 'n/a' : 'ok';
      const reasons = target.unsupported.map(({ reason }) => `unsupported: ${reason}`);
      report(faults.length > 0 ? bad : fine, targetName(target), [...reasons, ...faults]);
    }
  };
  const session = sessionOf(flags, notify);
  await check(session, false);
  if (!flags.db) await check({ ...session, databases: SERVERS.map(databaseSource), firstFit: false }, true);
  process.stdout.write(`${lines.join('\n')}\n`);
  process.exitCode ??= healthy ? EXIT.done : EXIT.cannotRun;
}
