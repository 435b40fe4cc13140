/** Groups findings by cause. It goes by the findings alone, so merged shards and older results get their defects too. */
import { createHash } from 'node:crypto';
import { groupBy } from '../../base/collections.js';
import { type Account, accountOf } from '../../oracle/sameness/account.js';
import { causeKey } from '../../oracle/sameness/cause.js';
import { losesData } from '../../oracle/verdict.js';
import { simplestFile } from '../results/finding-files.js';
import type { Finding, TargetResult } from '../results/format.js';
import { type Standing, standingOf } from '../results/standing.js';
import { properName } from '../text/names.js';
import { titleOf } from './title.js';
import { topicOf } from './topic.js';

/** A finding, and the target that has it. */
export interface Member {
  finding: Finding;
  target: TargetResult;
}

/** One cause in one ORM, on any of its releases and databases. */
export interface Defect {
  id: string;
  title: string;
  topic: string;
  orm: string;
  /** The simplest form of its best member. */
  example: Member;
  members: Member[];
  standing: Standing;
  losesData: boolean;
  isDocumented: boolean;
}

/** The finding's simplest form, as a finding. */
export function exampleOf(finding: Finding): Finding {
  const { simplest, cases, baseline, alsoIn } = finding;
  return simplest ? { ...simplest, cases, baseline, alsoIn, file: simplestFile(finding) } : finding;
}

const STANDINGS: Standing[] = ['violation', 'limitation', 'unconfirmed', 'flaky'];

/** The most solid first, then the shortest. */
function byFitness(a: Finding, b: Finding): number {
  const measure = (finding: Finding): number[] => [
    STANDINGS.indexOf(standingOf(finding)),
    Number(!losesData(finding)),
    Number(!finding.confirmation),
    Number(!finding.listing),
    finding.scenario.mapping.relations?.length ?? 0,
    Number(
      finding.scenario.mapping.relations?.some(({ owner, inverse }) => owner.entity === inverse.entity) ??
        false,
    ),
    JSON.stringify(finding.scenario.steps).length,
  ];
  const other = measure(b);
  return (
    measure(a)
      .map((value, index) => value - (other[index] ?? 0))
      .find(Boolean) ?? 0
  );
}

/** Silent loss of data first, then other silent faults, failures, and last what accuses nobody. */
function gravityOf({ losesData: loses, standing, isDocumented, example: { finding } }: Defect): number {
  if (standing !== 'violation') return 10 + 2 * STANDINGS.indexOf(standing) + Number(isDocumented);
  if (loses) return Number(!losesData(finding)) + 2 * Number(!!finding.disputed);
  return finding.failure ? 5 : 4;
}

/** The gravest first. */
export function defectsOf(targets: TargetResult[]): Defect[] {
  const all = targets.flatMap((target) =>
    target.findings.map((finding) => {
      const example = exampleOf(finding);
      const account = accountOf(example);
      return { finding, target, example, account, id: idOf(target.orm.name, account) };
    }),
  );
  const defects = [...groupBy(all, ({ id }) => id).values()].flatMap((same): Defect[] => {
    const [best] = same.toSorted((a, b) => byFitness(a.example, b.example));
    if (!best) return [];
    const { id, example, account, target } = best;
    const solid = same
      .flatMap((member) => [member.finding, member.example])
      .filter((finding) => standingOf(finding) === finding.verdict);
    return [
      {
        id,
        title: titleOf(account),
        topic: topicOf(account),
        orm: target.orm.name,
        example: { finding: example, target },
        members: same.map((member) => ({ finding: member.finding, target: member.target })),
        standing: standingOf(example),
        losesData: solid.some(losesData),
        isDocumented: !!example.documented,
      },
    ];
  });
  const steps = ({ example }: Defect): number => example.finding.scenario.steps.length;
  defects.sort((a, b) => gravityOf(a) - gravityOf(b) || steps(a) - steps(b) || (a.id < b.id ? -1 : 1));
  return withOwnTitles(defects);
}

function idOf(orm: string, account: Account): string {
  const hash = createHash('sha256').update(causeKey(account)).digest('hex');
  return `${orm.replace(/[^\w-]+/g, '-')}-${hash.slice(0, 6)}`;
}

/** Several ORMs may have the same defect, and a title may leave out what tells two causes apart. */
function withOwnTitles(defects: Defect[]): Defect[] {
  for (const twins of groupBy(defects, ({ title }) => title).values()) {
    const orms = groupBy(twins, ({ orm }) => orm);
    for (const [orm, own] of orms)
      for (const [index, defect] of own.entries()) {
        if (orms.size > 1) defect.title += ` (${properName(orm)})`;
        if (index > 0) defect.title += `, cause ${index + 1}`;
      }
  }
  return defects;
}

/** Gives each target its `defects`, and each finding the id of its own. */
export function withDefects(targets: TargetResult[]): TargetResult[] {
  const defects = defectsOf(targets);
  return targets.map((target) => {
    const ids = new Map<Finding, string>();
    const own = defects.flatMap(({ id, title, members }) => {
      const findings = members.flatMap((member) => (member.target === target ? member.finding : []));
      for (const finding of findings) ids.set(finding, id);
      return findings.length > 0 ? { id, title, findings: [...new Set(findings.map((one) => one.id))] } : [];
    });
    const findings = target.findings.map((finding) => ({ ...finding, defect: ids.get(finding) }));
    return { ...target, findings, defects: own };
  });
}
