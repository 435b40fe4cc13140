/** The shape of the table of named behaviours. */
import { groupBy } from '../../base/collections.js';
import { joined } from '../../base/text.js';
import type { NamedBehaviour } from '../results/format.js';
import type { Column, Row } from './cells.js';
import type { Digest } from './digest.js';

export interface Topic {
  name: string;
  behaviours: { behaviour: NamedBehaviour; rows: Row[] }[];
}

export interface Database {
  name: string;
  columns: Column[];
  /** Whether its columns ran on more than one version of it. */
  isMixed: boolean;
}

export function topicsOf({ rows }: Digest): Topic[] {
  return [...groupBy(rows, ({ behaviour }) => behaviour.topic)].map(([name, own]) => ({
    name,
    behaviours: [...groupBy(own, ({ behaviour }) => behaviour.id).values()].flatMap((cases) =>
      cases[0] ? [{ behaviour: cases[0].behaviour, rows: cases }] : [],
    ),
  }));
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
