/** What an ORM did with a named behaviour, in a few words. "It" is the object or the value that the question is about. */
import { differences } from '../../oracle/judge/differences.js';
import type { Observation, Snapshot } from '../../oracle/observation.js';
import type { Scenario } from '../../scenario/format.js';
import { KEY, LABEL, VERSION } from '../../scenario/layout.js';
import { entitiesOfObjects } from '../../scenario/step-names.js';
import { type Rows, rowName } from '../../scenario/storage/rows.js';
import { type Table, tablesFor } from '../../scenario/storage/tables.js';
import type { Behaviour } from '../../suites/catalogue.js';
import type { Trace } from '../play/recorder.js';
import { writesAgain } from './answer.js';
import { valueAnswer } from './value-answer.js';

export function shortAnswer(trace: Trace, scenario: Scenario, behaviour: Behaviour): string {
  const last = trace.snapshots.at(-1);
  if (!last) return '';
  if (last.failure) return { crash: 'crashes', hang: 'hangs' }[last.failure.kind as string] ?? 'refuses';
  const answer = successAnswer(trace, last, scenario, behaviour);
  if (!writesAgain(trace, scenario)) return answer;
  const isUnchanged = answer === 'sends no update' || answer === 'updates needlessly';
  return isUnchanged ? 'updates needlessly' : `${answer}, then writes again`;
}

function successAnswer(
  trace: Trace,
  last: Snapshot,
  scenario: Scenario,
  { about, shows, rule }: Behaviour,
): string {
  if (about.includes(VERSION)) return versionAnswer(last, scenario);
  const ofValue = valueAnswer(trace, scenario, { about, shows });
  if (ofValue) return ofValue;
  const keys = last.observations.filter(({ property }) => property === KEY);
  if (shows === 'sightings' && keys.length > 0) return keysAnswer(keys);
  const subject = subjectOf(scenario, about);
  const writes = trace.snapshots.flatMap((snapshot) => snapshot.writes);
  if (shows === 'writes') return `writes ${writes.length || 'no'} ${writes.length === 1 ? 'row' : 'rows'}`;
  if (shows === 'order') {
    const verbs = writes.flatMap(({ op }, index) => (writes[index - 1]?.op === op ? [] : `${op}s`));
    return verbs.length === 1 ? `only ${verbs[0]}` : verbs.join(', ');
  }
  if (shows === 'notes') return trace.notes.at(-1) ?? 'tells nothing';
  const seen = shows === 'sightings' ? sightOf(trace.snapshots, scenario, subject) : undefined;
  const fate = fateOf(tablesFor(scenario.mapping), trace.given, last.rows, subject);
  if (seen === 'shows it' && rule === 'identity') return 'gives one object';
  return seen === 'shows it' && fate === 'deletes it' ? 'deletes it, yet shows it' : (seen ?? fate);
}

/** A given row starts at version 1, and what a second writer adds is not the ORM's doing. */
function versionAnswer({ versions }: Snapshot, { steps }: Scenario): string {
  const isRaised = Object.entries(versions).some(
    ([row, version]) =>
      version > 1 + steps.filter((step) => step.op === 'interfere' && step.row === row).length,
  );
  return isRaised ? 'raises the version' : 'keeps the version';
}

/** A key that is handed back is seen as the name of the row that has it. */
function keysAnswer(keys: Observation[]): string {
  if (keys.some(({ object, members }) => members.some((owner) => owner !== object)))
    return 'gives wrong keys';
  const given = keys.filter(({ members }) => members.length > 0);
  if (given.length === keys.length) return 'gives each key';
  return given.length > 0 ? 'gives some keys' : 'gives no keys';
}

/** With no names given, it is the object that a call can reach only by a cascade. */
function subjectOf(scenario: Scenario, about: string[]): string {
  const objects = [...entitiesOfObjects(scenario).keys()];
  const call = scenario.steps.findLast(({ op }) =>
    ['persist', 'merge', 'remove', 'refresh', 'detach'].includes(op),
  );
  const reached = objects.find((name) => !call || !('object' in call) || call.object !== name);
  // A callback may make an object that no step names.
  return about.find((name) => objects.includes(name)) ?? about.at(-1) ?? reached ?? '';
}

function sightOf(snapshots: Snapshot[], { steps }: Scenario, subject: string): string | undefined {
  const look = steps.findLastIndex(({ op }) => op === 'inspect' || op === 'query' || op === 'load');
  if (!snapshots.some(({ step }) => step >= look)) return undefined;
  const seen = snapshots.flatMap(({ observations }) => observations).filter(({ step }) => step === look);
  if (seen.some(({ twins }) => twins?.includes(subject))) return 'makes a second object';
  // Where the subject is the object that is looked at, anything that it holds counts.
  if (seen.every(({ object }) => object === subject) && seen.some(({ members }) => members.length > 0))
    return 'shows it';
  const times = Math.max(0, ...seen.map(({ members }) => members.filter((name) => name === subject).length));
  return ['does not show it', 'shows it'][times] ?? 'shows it twice';
}

function fateOf(tables: Table[], given: Rows, stored: Rows, subject: string): string {
  const [before, after] = [given, stored].map((rows) => stateOf(tables, rows, subject)) as [State, State];
  if (after.copies > 1) return 'stores it twice';
  if (before.copies === 0) return after.copies > 0 ? 'stores it' : 'skips it';
  if (after.copies === 0) return 'deletes it';
  const gains = after.links.some((link) => !before.links.includes(link));
  const loses = before.links.some((link) => !after.links.includes(link));
  if (gains) return loses ? 'moves it' : 'links it';
  if (loses) return 'unlinks it';
  if (before.fields !== after.fields) return 'updates it';
  return differences(tables, given, given, stored).length > 0 ? 'keeps it' : 'changes nothing';
}

interface State {
  copies: number;
  /** From it and to it. */
  links: string[];
  fields: string;
}

function stateOf(tables: Table[], rows: Rows, subject: string): State {
  const all = tables.flatMap((table) => (rows[table.name] ?? []).map((row) => ({ table, row })));
  const own = all.filter(({ row }) => row[LABEL] === subject);
  const links = all.flatMap(({ table, row }) =>
    table.columns.flatMap(({ name, references }) =>
      references && row[name] && [row[LABEL], row[name]].includes(subject)
        ? `${table.name} ${rowName(table, row)} ${name} ${row[name]}`
        : [],
    ),
  );
  const fields = own.flatMap(({ table, row }) =>
    table.columns.flatMap(({ name, references }) => (references ? [] : [row[name]])),
  );
  return { copies: own.length, links, fields: JSON.stringify(fields) };
}
