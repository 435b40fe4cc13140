/** Puts what an ORM did with a named behaviour into words. It goes by the trace alone, never by the verdict. */

import { differences } from '../../oracle/judge/differences.js';
import { type Observation, type Snapshot, writesEntity } from '../../oracle/observation.js';
import { isDirect } from '../../scenario/direct-writes.js';
import type { Scenario } from '../../scenario/format.js';
import { type FieldLayout, KEY } from '../../scenario/layout.js';
import { entityOfObject } from '../../scenario/step-names.js';
import { type Row, rowsByName } from '../../scenario/storage/rows.js';
import { tablesFor } from '../../scenario/storage/tables.js';
import { isSupplied } from '../../scenario/supplied.js';
import { isTyped } from '../../scenario/types/canonical.js';
import type { Behaviour } from '../../suites/catalogue.js';
import type { Trace } from '../play/recorder.js';

export function answerFrom(trace: Trace, scenario: Scenario, shows: Behaviour['shows']): string {
  const last = trace.snapshots.at(-1);
  if (!last) return '';
  const changes = changesIn(trace, scenario, last);
  if (last.failure) {
    const how =
      last.failure.kind === 'crash'
        ? 'crashes'
        : `rejects${last.failure.kind === 'rejected' ? '' : ` (${last.failure.kind})`}`;
    const op = scenario.steps[last.step]?.op ?? 'flush';
    return [...changes, `${changes.length > 0 ? 'then ' : ''}${how} at ${op}`].join(', ');
  }
  const shown = shows ? [detail(trace, scenario, shows)] : [];
  const again = writesAgain(trace, scenario) ? ['a second flush writes again'] : [];
  return [changes.join(', ') || 'changes nothing', ...shown, ...again].join('; ');
}

/** Whether the flush that the harness adds, with nothing left to do, has written the row of an entity. */
export function writesAgain({ afterwards }: Trace, scenario: Scenario): boolean {
  return !!afterwards && writesEntity(scenario, afterwards);
}

function changesIn({ given }: Trace, scenario: Scenario, { rows }: Snapshot): string[] {
  const tables = tablesFor(scenario.mapping);
  return differences(tables, given, given, rows).map(({ symptom, table, column, objects }) => {
    const [name = ''] = objects;
    if (symptom === 'row-duplicated') return `stores ${objects.join('-')} twice`;
    if (table.kind === 'link')
      return `${symptom === 'link-lost' ? 'unlinks' : 'links'} ${objects.join('-')} in ${table.name}`;
    const row = rowsByName(table, rows).get(name) ?? {};
    const keys = table.columns.flatMap((key) => (key.references && row[key.name]) || []);
    const unlinked = table.columns.some(({ references }) => references) ? ' with no link' : '';
    if (!column)
      return symptom === 'row-lost'
        ? `deletes ${name}`
        : `inserts ${name}${keys.length > 0 ? ` linked to ${keys.join(' and ')}` : unlinked}${newValues(scenario, name, row)}`;
    const value = row[column.name] ?? null;
    if (column.references) return value === null ? `unlinks ${name}` : `links ${name} to ${value}`;
    if (column.many) return `sets ${name}.${column.name} to ${(value ?? '[]').replaceAll('"', '')}`;
    const field = entityOfObject(scenario, name)?.fields.find((one) => one.name === column.property);
    return `sets ${name}.${field?.name ?? column.name} to ${literal(field, value)}`;
  });
}

/** Only plain text is put in quotes. */
function literal(field: FieldLayout | undefined, value: string | null): string {
  return field && isTyped(field) ? `${value}` : JSON.stringify(value);
}

/** The values of a new row that are in question: those that are typed, embedded, supplied or written directly. */
function newValues(scenario: Scenario, name: string, row: Row): string {
  const values = (entityOfObject(scenario, name)?.fields ?? [])
    .filter(
      (field) =>
        isTyped(field) ||
        field.path ||
        isSupplied(field) ||
        field.default !== undefined ||
        scenario.steps.some(isDirect),
    )
    .map((field) => `${field.name} ${literal(field, row[field.name.toLowerCase()] ?? null)}`);
  return values.length > 0 ? ` (${values.join(', ')})` : '';
}

function returnedKey({ object, members: [owner] }: Observation): string {
  if (owner === undefined) return `${object} gets no key`;
  if (owner === object) return `${object} gets its key`;
  return `${object} gets the key of ${owner === '#' ? 'no row' : owner}`;
}

function detail(
  { snapshots, notes, fewestWrites }: Trace,
  { steps }: Scenario,
  shows: NonNullable<Behaviour['shows']>,
): string {
  const writes = snapshots.flatMap((snapshot) => snapshot.writes);
  switch (shows) {
    case 'writes':
      return `${writes.length} committed row ${writes.length === 1 ? 'write' : 'writes'} where ${fewestWrites} would do`;
    case 'order':
      return `in the order ${writes.map(({ op, table }) => `${op} ${table}`).join(', ')}`;
    case 'notes':
      return notes.join('; ') || 'the listener is told nothing';
    case 'sightings': {
      const keys = snapshots.at(-1)?.observations.filter(({ property }) => property === KEY) ?? [];
      if (keys.length > 0) return keys.map(returnedKey).join(', ');
      const looks = steps.some(({ op }) => op === 'inspect' || op === 'query')
        ? ['inspect', 'query']
        : ['load'];
      const seen = snapshots
        .flatMap((snapshot) => snapshot.observations)
        .filter(({ step }) => looks.includes(steps[step]?.op ?? ''));
      const listing = seen.filter(({ object }) => object === '');
      const texts = (listing.length > 0 ? listing : seen).map(({ object, property, members }) => {
        return `${object ? `${object}.${property} holds` : 'the query gives'} [${members.toSorted().join(', ')}]`;
      });
      const twins = seen.flatMap((observation) => observation.twins ?? []);
      if (twins.length > 0) texts.push(`with a second object for ${twins.join(' and ')}`);
      else if (looks.includes('load') && seen.length > 0) texts.push('with one object for each row');
      const lastLook = steps.findLastIndex(({ op }) => looks.includes(op));
      const hasLooked = snapshots.some(({ step }) => step >= lastLook);
      return texts.join(', ') || (hasLooked ? 'nothing is loaded' : 'play ends before the look');
    }
  }
}
