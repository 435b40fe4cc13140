import type { Command } from 'commander';
import { columns } from '../reports/text/columns.js';
import { printable } from '../reports/text/finding.js';
import { type Bisection, bisect, fails, type Range } from '../runner/bisect.js';
import { readScenario } from '../scenario/read.js';
import { EXIT } from './exit.js';
import { oneTargetOf } from './options/targets.js';
import { once } from './options/values.js';

interface BisectFlags extends Range {
  orm: string;
  db?: string;
  json?: boolean;
}

const EXAMPLE = `
Example:
  flushcheck bisect examples/edit-owner-with-unloaded-links.json --orm typeorm --from 1.1.0 --to 1.1.4`;

export function addBisect(program: Command): void {
  program
    .command('bisect')
    .description('find the release in which a scenario began or ceased to fail, or else changed its outcome')
    .argument('<file>', 'a scenario in JSON or YAML')
    .requiredOption('--orm <name>', 'NAME, then any ,SETTING=VALUE', once)
    .requiredOption('--from <version>', 'the older release')
    .requiredOption('--to <version>', 'the newer release')
    .option('--db <name>', 'the database (default: sqlite, or h2 if the ORM cannot use that)', once)
    .option('--json', 'print JSON, and nothing else, on stdout')
    .addHelpText('after', EXAMPLE)
    .action(perform);
}

async function perform(file: string, flags: BisectFlags): Promise<void> {
  const session = oneTargetOf(flags);
  const found = await bisect({ file, scenario: readScenario(file) }, session, flags);
  const table = columns(
    found.probes.map(({ version, verdict, detail }) => [version, verdict, printable(detail)]),
  );
  process.stdout.write(
    `${flags.json ? JSON.stringify(found, null, 2) : [...table, '', conclusion(found)].join('\n')}\n`,
  );
  if (found.probes.filter(({ verdict }) => verdict !== 'skipped').length < 2)
    process.exitCode = EXIT.cannotRun;
}

function conclusion({ orm, change, release, untested, probes }: Bisection): string {
  const [oldest, newest] = probes.filter(({ verdict }) => verdict !== 'skipped');
  if (!oldest || !newest) return 'Fewer than two of these releases could play the scenario.';
  if (!change) {
    const state = fails(oldest) ? 'fails on both' : 'fails on neither of';
    return `The scenario ${state} ${orm} ${oldest.version} and ${newest.version}, and ends alike, so there is no change to find.`;
  }
  const doubt =
    untested.length > 0 ? `, or already in ${untested.join(' or ')}, which could not be tried` : '';
  const what = change === 'changed' ? 'changed its outcome' : `${change} to fail`;
  return `The scenario ${what} in ${orm} ${release}${doubt}.`;
}
