import type { Command } from 'commander';
import { DATABASES } from '../adapters/databases/registry.js';
import type { Orm } from '../adapters/orms/orm.js';
import { ORMS } from '../adapters/orms/registry.js';
import { InputError, unknownName } from '../input/input-error.js';
import { type Profile, profileFor } from '../oracle/profile/profile.js';
import { SEMANTICS } from '../oracle/profile/semantics.js';
import { QUESTIONS } from '../oracle/questions.js';
import { binds, type Citation, citationOf, RULES, type RuleId } from '../oracle/rules.js';
import { columns } from '../reports/text/columns.js';
import { CATALOGUE, readCatalogue } from '../suites/catalogue.js';
import { SUITES } from '../suites/registry.js';

interface Listing {
  data: object[];
  rows: string[][];
}

function pinnedProfile({ profile, version }: Orm): Profile {
  return profileFor(profile ?? { semantics: {}, cannot: {} }, version);
}

function listing<T extends object>(data: T[], row: (entry: T) => string[]): Listing {
  return { data, rows: data.map(row) };
}

/** The ORMs that a rule binds, each with its source. */
function sourcesOf(id: RuleId): Record<string, Citation> {
  const bound = ORMS.filter((orm) => binds(id, pinnedProfile(orm)));
  return Object.fromEntries(bound.map((orm) => [orm.name, citationOf(id, pinnedProfile(orm))]));
}

const TOPICS: Record<string, () => Listing> = {
  orms: () =>
    listing(
      ORMS.map((orm) => ({ name: orm.name, version: orm.version, profile: pinnedProfile(orm) })),
      ({ name, version }) => [name, version],
    ),
  databases: () => listing([...DATABASES], ({ name, description }) => [name, description]),
  suites: () =>
    listing(
      [
        ...SUITES.map(({ name, description, rules }) => ({ name, description, rules })),
        { name: CATALOGUE, description: 'The named behaviours, each played once', rules: [] },
      ],
      ({ name, description }) => [name, description],
    ),
  rules: () =>
    listing(
      (Object.keys(RULES) as RuleId[]).map((id) => ({
        id,
        statement: RULES[id].statement,
        sources: sourcesOf(id),
      })),
      ({ id, statement }) => [id, 'entry' in RULES[id] ? 'profile' : 'invariant', statement],
    ),
  semantics: () =>
    listing(
      Object.entries(SEMANTICS).map(([id, schema]) => ({
        id,
        values: 'options' in schema ? schema.options : [true],
        meaning: schema.description ?? '',
      })),
      ({ id, values, meaning }) => [id, `${values.join(' | ')}. ${meaning}`],
    ),
  behaviours: () => listing(readCatalogue(), ({ id, title }) => [id, title]),
  questions: () =>
    listing(
      Object.entries(QUESTIONS).map(([id, { text }]) => ({ id, text })),
      ({ id, text }) => [id, text],
    ),
};

export function addList(program: Command): void {
  program
    .command('list')
    .description('show what flushcheck knows')
    .argument('<topic>', Object.keys(TOPICS).join(', '))
    .option('--json', 'print JSON, with the sources of rules and profiles')
    .action((topic: string, flags: { json?: boolean }) => {
      const list = Object.hasOwn(TOPICS, topic) ? TOPICS[topic] : undefined;
      if (!list) throw new InputError(`list: ${unknownName('topic', topic, Object.keys(TOPICS))}`);
      const { data, rows } = list();
      process.stdout.write(`${flags.json ? JSON.stringify(data, null, 2) : columns(rows).join('\n')}\n`);
    });
}
