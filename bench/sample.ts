/** Replays a sample of fixed bugs on the releases around each fix. bench/sample/ has a file for each ORM. */
import { readdirSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { z } from 'zod';
import { readDocument } from '../input/document.js';
import { shapeProblems } from '../input/shape-problems.js';
import { isFinding, type Judgement } from '../oracle/verdict.js';
import { detailOf } from '../runner/play/detail.js';
import { Lane } from '../runner/targets/lane.js';
import { FORMAT, type Scenario, scenarioSchema } from '../scenario/format.js';
import { problemsOf } from '../scenario/validation/scenario.js';
import { printTable, withTarget } from './common.js';

const FOLDER = 'bench/sample';

const fileSchema = z.array(
  z.strictObject({
    upstream: z.string(),
    what: z.string(),
    /** Why it has no scenario, or why its scenario does not tell the releases apart. */
    reason: z.string().optional(),
    /** As `--orm` takes them. */
    releases: z.strictObject({ faulty: z.string(), fixed: z.string() }).optional(),
    db: z.string().default('sqlite'),
    scenario: scenarioSchema.pick({ mapping: true, given: true, steps: true }).optional(),
  }),
);

type Bug = Omit<z.infer<typeof fileSchema>[number], 'scenario'> & { scenario?: Scenario };

function bugsIn(file: string): Bug[] {
  const { data, refuse } = readDocument(`${FOLDER}/${file}`);
  const parsed = fileSchema.safeParse(data);
  if (!parsed.success) throw refuse(shapeProblems(fileSchema, data, parsed.error));
  return parsed.data.map(({ scenario: body, ...bug }, index) => {
    const scenario: Scenario | undefined = body && { format: FORMAT, ...body };
    const problems = scenario ? problemsOf(scenario) : [];
    if (problems.length > 0)
      throw refuse(problems.map((problem) => ({ ...problem, path: [index, 'scenario', ...problem.path] })));
    return { ...bug, scenario };
  });
}

function judge(release: string, db: string, scenario: Scenario): Promise<Judgement> {
  return withTarget(release, db, async (target) => {
    const lane = await Lane.open(target);
    return lane.check(scenario).finally(() => lane.close());
  });
}

const { positionals: only } = parseArgs({ allowPositionals: true });
const bugs = readdirSync(FOLDER)
  .flatMap(bugsIn)
  .filter(({ upstream }) => only.length === 0 || only.includes(upstream));
const rows = [['Bug', 'Faulty release', 'Its verdict', 'Verdict on the fix', 'Remark']];
let [written, detected] = [0, 0];
for (const { upstream, releases, db, scenario, reason = '' } of bugs) {
  if (scenario) written++;
  if (!scenario || !releases) {
    rows.push([upstream, '', '', '', reason]);
    continue;
  }
  const [faulty, fixed] = [
    await judge(releases.faulty, db, scenario),
    await judge(releases.fixed, db, scenario),
  ];
  if (isFinding(faulty) && ['conforms', 'unspecified'].includes(fixed.verdict)) detected++;
  rows.push([
    upstream,
    releases.faulty,
    ...[faulty, fixed].map((one) => `${one.verdict} ${detailOf(one)}`.trim()),
    reason,
  ]);
}
printTable(
  rows,
  `Of ${bugs.length} bugs, ${written} are written as scenarios, and ${detected} are a finding before their fix and none after it.`,
);
