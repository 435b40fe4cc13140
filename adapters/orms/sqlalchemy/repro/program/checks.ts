/** The assertions. What each one saw is the left side of its `==`, where the runner finds it. */
import type { FieldLayout } from '../../../../../scenario/layout.js';
import { EARLIER, GIVEN_STAMP, NOW } from '../../../../../scenario/supplied.js';
import { isTyped } from '../../../../../scenario/types/canonical.js';
import type { Cell, Check } from '../../../../repro/plan.js';
import { call, enclosed, list, text, tuple } from '../../python/syntax.js';
import { valueLiteral } from '../../python/values.js';
import { forDriver } from '../databases.js';
import type { Script } from '../script.js';
import { returnedKey } from './direct-writes.js';
import { fieldOf, holderOf } from './values.js';

/** What a check needs before the last step. */
export function prepare(script: Script, check: Check): void {
  if (check.kind === 'same-object') script.write(`earlier = ${script.read(check.member)}`);
  if (check.kind === 'no-writes')
    script.write(call('writes = watch_writes', 'engine', ...check.tables.map(text)));
}

export function assertion(script: Script, check: Check): string {
  return `assert ${condition(script, check)}, ${text(check.title)}`;
}

function condition(script: Script, check: Check): string {
  const { subject } = script;
  switch (check.kind) {
    case 'rows': {
      const rows = call('committed', 'engine', text(forDriver(subject.plan, check.sql)));
      const expected = check.expected.toSorted(byCells).map((row) => tuple(row.map(text)));
      return `${rows} == ${enclosed('[', expected, ']')}`;
    }
    case 'holds': {
      const field = fieldOf(subject, subject.entityOf(check.object), check.property);
      const holder = field ? holderOf(script, check.object, field) : script.read(check.object);
      const attribute = text(subject.attribute(check.property));
      if (field && isTyped(field))
        return typedCondition(`vars(${holder}).get(${attribute})`, field, check.expected);
      const held = `held(${holder}, ${attribute})`;
      if (check.ordered) return `${held} == ${list(check.expected.map(text))}`;
      return `sorted(${held}) == ${sortedList(check.expected)}`;
    }
    case 'lists':
      return `sorted({each.label or "?" for each in results}) == ${sortedList(check.expected)}`;
    case 'same-object': {
      const place = check.object === '' ? 'results' : script.property(check.object, check.property);
      const many =
        check.object === '' || subject.association(subject.entityOf(check.object), check.property).many;
      return `${many ? `labelled(${place}, ${text(check.member)})` : place} is earlier`;
    }
    case 'returned-key': {
      const rows = call('committed', 'engine', text(forDriver(subject.plan, check.sql)));
      return `[(str(${returnedKey(subject, check.object)}),)] == ${rows}`;
    }
    case 'no-writes':
      return 'writes == []';
  }
}

function typedCondition(actual: string, field: FieldLayout, [expected]: string[]): string {
  if (!field.stamp || (expected !== EARLIER && expected !== NOW))
    return `${actual} == ${valueLiteral(field, expected ?? null)}`;
  const given = valueLiteral(field, GIVEN_STAMP);
  return expected === EARLIER ? `${actual} == ${given}` : `${actual} not in (None, ${given})`;
}

function sortedList(values: string[]): string {
  return list(values.toSorted(byText).map(text));
}

/** Python sorts by code point, as UTF-8 does and JavaScript does not. */
function byText(a: Cell, b: Cell): number {
  if (a === null || b === null) return Number(a !== null) - Number(b !== null);
  return Buffer.compare(Buffer.from(a), Buffer.from(b));
}

function byCells(a: Cell[], b: Cell[]): number {
  return a.map((cell, index) => byText(cell, b[index] ?? null)).find((order) => order !== 0) ?? 0;
}
