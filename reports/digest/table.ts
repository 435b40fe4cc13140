/** The shape of the table of named behaviours. */
import { groupBy } from '../../base/collections.js';
import { joined } from '../../base/text.js';
import type { NamedBehaviour } from '../results/format.js';
import type { CellEntry, Column, Row } from './cells.js';
import type { Digest } from './digest.js';
import type { Mark } from './marks.js';

export interface Topic {
  name: string;
  behaviours: Question[];
}

export interface Question {
  behaviour: NamedBehaviour;
  /** The variant that tells the ORMs apart best. */
  main: Row;
  others: Row[];
}

export interface Database {
  name: string;
  columns: Column[];
  /** Whether its columns ran on more than one version of it. */
  isMixed: boolean;
}

/** Older results have only the long answer. */
export function shortOf({ cell }: CellEntry): string {
  return cell.short ?? cell.answer;
}

export function topicsOf(digest: Digest): Topic[] {
  const columns = databasesOf(digest)[0]?.columns ?? [];
  const interest = (row: Row): number => {
    const answered = columns.flatMap((column) => row.entries.get(column) ?? []).filter(shortOf);
    const faults = answered.filter(({ mark }) => mark.label === 'violation').length;
    return 4 * new Set(answered.map(shortOf)).size + answered.length + faults;
  };
  return [...groupBy(digest.rows, ({ behaviour }) => behaviour.topic)].map(([name, own]) => ({
    name,
    behaviours: [...groupBy(own, ({ behaviour }) => behaviour.id).values()].flatMap((cases) => {
      const [main] = cases.toSorted((a, b) => interest(b) - interest(a));
      return main ? [{ behaviour: main.behaviour, main, others: cases.filter((row) => row !== main) }] : [];
    }),
  }));
}

/** What the folded variants hold against the ORM that the main one does not. */
export function hiddenNote({ main, others }: Question, column: Column): string {
  const has = (row: Row, test: (mark: Mark) => boolean): boolean => {
    const entry = row.entries.get(column);
    return !!entry && test(entry.mark);
  };
  const isHidden = (test: (mark: Mark) => boolean): boolean =>
    !has(main, test) && others.some((row) => has(row, test));
  if (isHidden(({ label }) => label === 'violation')) return 'a violation in another variant';
  return isHidden(({ losesData }) => losesData) ? 'loses data in another variant' : '';
}

/** The one with the most answers comes first. */
export function databasesOf({ columns }: Digest): Database[] {
  const tabled = columns.filter(({ entries }) => entries.length > 0);
  return [...groupBy(tabled, ({ database }) => database.name)]
    .map(([name, own]) => ({
      name,
      columns: own,
      isMixed: new Set(own.map(({ database }) => database.version)).size > 1,
      answers: own.flatMap(({ entries }) => entries).filter(({ cell }) => cell.answer).length,
    }))
    .sort((a, b) => b.answers - a.answers);
}

/** What a column's head says after the name of the ORM. */
export function columnNote({ orm, variant, database }: Column, { isMixed }: Database): string {
  return joined([orm.version, variant, isMixed && `on ${database.version}`]);
}
