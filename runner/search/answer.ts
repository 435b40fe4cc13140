/** Puts what an ORM did with a named behaviour into words. It goes by the trace alone, never by the verdict. */

import { differences } from '../../oracle/judge/differences.js';
import type { Snapshot } from '../../oracle/observation.js';
import type { Scenario } from '../../scenario/format.js';
import { rowsByName } from '../../scenario/storage/rows.js';
import { tablesFor } from '../../scenario/storage/tables.js';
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
  return [changes.join(', ') || 'changes nothing', ...shown].join('; ');
}

function changesIn({ given }: Trace, { mapping }: Scenario, { rows }: Snapshot): string[] {
  const tables = tablesFor(mapping);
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
        : `inserts ${name}${keys.length > 0 ? ` linked to ${keys.join(' and ')}` : unlinked}`;
    const value = row[column.name] ?? null;
    if (column.references) return value === null ? `unlinks ${name}` : `links ${name} to ${value}`;
    return `sets ${name}.${column.name} to ${column.many ? (value ?? '[]').replaceAll('"', '') : JSON.stringify(value)}`;
  });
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
