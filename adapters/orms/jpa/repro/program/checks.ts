/** Writes the assertions. */
import { ELEMENT, KEY } from '../../../../../scenario/layout.js';
import { isTyped, type Typed } from '../../../../../scenario/types/canonical.js';
import type { Cell, Check } from '../../../../repro/plan.js';
import { call, literal } from '../../java/syntax.js';
import { elementType } from '../../mapping/values.js';
import type { Scope } from './scope.js';

type CheckOf<Kind> = Extract<Check, { kind: Kind }>;

function list(texts: string[]): string {
  return call('List.of', texts.map(literal));
}

function row(cells: Cell[]): string {
  if (!cells.includes(null)) return call('List.of', cells.map(literal));
  return call('Arrays.asList', cells.length === 1 ? ['(String) null'] : cells.map(literal));
}

/** What a check needs done before the last step. It returns the assertion for after that step. */
export function prepare(scope: Scope, check: Check): () => string {
  const assertion = (method: string, expected: string, actual: string): string =>
    `${call(method, [expected, actual, literal(check.title)])};`;
  switch (check.kind) {
    case 'rows': {
      const expected = call('List.of', check.expected.map(row));
      return () => assertion('assertSameItems', expected, call('Database.rows', [literal(check.sql)]));
    }
    case 'returned-key':
      return () => {
        const key = `${scope.written.get(check.object)}.${scope.subject.names.getter(KEY)}()`;
        return assertion(
          'assertEquals',
          `Database.rows(${literal(check.sql)}).get(0).get(0)`,
          `String.valueOf(${key})`,
        );
      };
    case 'holds': {
      const { field } = scope.propertyOf(check.object, check.property);
      if (field?.stamp)
        return () =>
          assertion(
            'assertEquals',
            list(check.expected),
            `listOf(age(${scope.get(check.object, check.property)}))`,
          );
      if (field && isTyped(field)) return () => typedAssertion(scope, check, field);
      return () =>
        assertion(
          check.ordered ? 'assertEquals' : 'assertSameItems',
          list(check.expected),
          held(scope, check),
        );
    }
    case 'lists': {
      const labels = (): string => `texts(results, ${scope.labelGetter(queried(scope))})`;
      return () => assertion('assertSameItems', list(check.expected), `new LinkedHashSet<>(${labels()})`);
    }
    case 'same-object': {
      const isKnown = scope.current.has(check.member);
      if (isKnown) scope.say(`Object earlier = ${scope.object(check.member)};`);
      const last = scope.subject.plan.steps.at(-1);
      // The second object may be the one that the last step finds.
      const isFound = last?.op === 'load' && last.object === check.member;
      return () =>
        [...(isKnown ? ['earlier'] : []), ...(isFound || !isKnown ? [scope.object(check.member)] : [])]
          .map((known) => assertion('assertSame', known, member(scope, check)))
          .join('\n');
    }
    case 'no-writes':
      scope.say('SqlLog.clear();');
      return () => assertion('assertEquals', 'List.of()', `SqlLog.writesTo(${list(check.tables)})`);
  }
}

function typedAssertion(scope: Scope, check: CheckOf<'holds'>, { type }: Typed): string {
  const {
    object,
    property,
    title,
    expected: [text],
  } = check;
  const actual = scope.get(object, property);
  if (text === undefined) return `${call('assertNull', [actual, literal(title)])};`;
  const pair = [scope.value(object, property, text), actual];
  const compared = type === 'decimal' ? pair.map((value) => `unpadded(${value})`) : pair;
  return `${call(type === 'binary' ? 'assertArrayEquals' : 'assertEquals', [...compared, literal(title)])};`;
}

function queried({ subject }: Scope): string {
  const last = subject.plan.steps.at(-1);
  return last?.op === 'query' ? last.entity : '';
}

function member(scope: Scope, { object, property, member: label }: CheckOf<'same-object'>): string {
  if (!object) return scope.pick('results', property, label);
  const { many, target } = scope.subject.mapping.association(scope.entityOf(object), property);
  return many ? scope.pick(scope.get(object, property), target, label) : scope.get(object, property);
}

function held(scope: Scope, check: CheckOf<'holds'>): string {
  const { object, property } = check;
  const { names } = scope.subject;
  const { association, values } = scope.propertyOf(object, property);
  const value = scope.get(object, property);
  if (association) {
    const members = association.many ? value : `listOf(${value})`;
    return ifLoaded(scope, check, `texts(${members}, ${scope.labelGetter(association.target)})`);
  }
  if (!values) return `listOf(${value})`;
  const text = `${elementType(scope.subject, values)}::${values.of === 'text' ? 'toString' : names.getter(ELEMENT)}`;
  return ifLoaded(scope, check, `${values.kind === 'map' ? 'entries' : 'texts'}(${value}, ${text})`);
}

/** A relation that the last step was asked for is loaded by reading it. A proxy can be read without loading. */
function ifLoaded(scope: Scope, { object, property }: CheckOf<'holds'>, texts: string): string {
  const { plan, names, vendor } = scope.subject;
  const last = plan.steps.at(-1);
  const paths = last?.op === 'load' || last?.op === 'query' ? (last.with ?? []) : [];
  const { association } = scope.propertyOf(object, property);
  const isProxy = vendor.name === 'hibernate' && association?.many === false;
  // The standard API knows the load state of an entity's own attributes only.
  if (isProxy || association?.path || paths.some((path) => path.split('.').includes(property))) return texts;
  const util =
    vendor.name === 'openjpa' ? 'Persistence.getPersistenceUtil()' : 'factory.getPersistenceUnitUtil()';
  const isLoaded = `${util}.isLoaded(${scope.object(object)}, ${literal(names.field(property))})`;
  return `${isLoaded}\n    ? ${texts}\n    : List.of()`;
}
