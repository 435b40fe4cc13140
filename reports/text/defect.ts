/** One defect for the terminal: as a line, and in full. */
import { groupBy } from '../../base/collections.js';
import { joined } from '../../base/text.js';
import { losesData } from '../../oracle/verdict.js';
import type { Defect, Member } from '../defects/defects.js';
import { defectMark, markText } from '../digest/marks.js';
import { evidenceLines, givenSettings, paintFor, printable, sectionsFor, type Terminal } from './finding.js';
import { properName } from './names.js';
import { listed } from './wording.js';

/** Commands for the reader to type. */
export interface Commands {
  replay(member: Member): string;
  repro(member: Member, folder: string): string;
  /** With no id, it lists every defect. */
  show(id?: string): string;
}

/** `TypeORM 1.1.4 on SQLite and PostgreSQL` */
export function placesOf({ members }: Defect): string {
  const targets = [...new Set(members.map(({ target }) => target))];
  const releases = groupBy(targets, (target) =>
    joined([properName(target.orm.name), target.orm.version, ...givenSettings(target)]),
  );
  return [...releases]
    .map(
      ([release, own]) =>
        `${release} on ${listed([...new Set(own.map(({ database }) => properName(database.name)))])}`,
    )
    .join('; ');
}

/** A defect may lose data only in forms other than its simplest. */
function tagOf({ standing, losesData: loses, isDocumented, example: { finding } }: Defect): string {
  if (loses) return losesData(finding) ? 'loses data' : 'can lose data';
  return isDocumented ? 'documented' : standing;
}

export function defectLines(defects: Defect[], { colors }: Terminal): string[] {
  const widest = (read: (defect: Defect) => string): number =>
    Math.max(...defects.map((one) => read(one).length));
  const [tags, ids] = [widest(tagOf), widest(({ id }) => id)];
  return defects.map((defect) => {
    const tag = paintFor(defect.standing, colors)(tagOf(defect).padEnd(tags));
    return `${tag}  ${colors.dim(defect.id.padEnd(ids))}  ${printable(defect.title)}${defect.example.finding.disputed ? ' (disputed)' : ''}`;
  });
}

export function defectHead(defect: Defect, { colors }: Terminal): string[] {
  const { alsoIn } = defect.example.finding;
  const mark = paintFor(defect.standing, colors)(markText(defectMark(defect)));
  const where = joined([placesOf(defect), alsoIn && `${alsoIn} has it too`], '; ');
  return [
    colors.bold(printable(defect.title)),
    `${mark} ${colors.dim(printable(`· ${where} · ${defect.id}`))}`,
  ];
}

export function defectText(defect: Defect, commands: Commands, terminal: Terminal): string {
  const { example, members, id, isDocumented } = defect;
  const section = sectionsFor(terminal);
  const findings = [...new Set(members.map(({ finding }) => printable(finding.id)))];
  const isExported = !isDocumented && !example.target.arguments.orm.startsWith('command:');
  return [
    ...defectHead(defect, terminal),
    ...evidenceLines(example.finding, terminal),
    ...section('Findings', findings),
    ...section('Replay', [commands.replay(example)], false),
    ...section('Report', isExported ? [commands.repro(example, id)] : [], false),
  ].join('\n');
}
