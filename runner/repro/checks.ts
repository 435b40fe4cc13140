/** What an exported test asserts after its steps, and how it ends if the fault is real. */
import { quoted } from '../../adapters/repro/given-sql.js';
import { jsonQueries } from '../../adapters/repro/json-queries.js';
import { type Cell, type Check, MUST_FAIL, type TestPlan } from '../../adapters/repro/plan.js';
import { rowQueries } from '../../adapters/repro/row-queries.js';
import { type Failure, isBreakdown, type Observation, type Snapshot } from '../../oracle/observation.js';
import type { Explanation } from '../../oracle/verdict.js';
import { type Entity, lookUp, type Model } from '../../scenario/ends.js';
import type { Scenario } from '../../scenario/format.js';
import { KEY, LABEL, VERSION } from '../../scenario/layout.js';
import { entityOfObject } from '../../scenario/step-names.js';
import type { Encodings } from '../../scenario/storage/encoding.js';
import type { Row, Rows } from '../../scenario/storage/rows.js';
import { isTyped } from '../../scenario/types/canonical.js';
import { ANY } from '../../scenario/values.js';
import type { Trace } from '../play/recorder.js';

/** How the test ends if the ORM does there what it did under the harness. */
export type Forecast =
  | { result: 'passed' }
  | { result: 'wrong'; check: string; actual?: Cell[][] | string[] }
  | { result: 'threw'; failure: Failure };

export type Setting = Pick<TestPlan, 'orm' | 'settings' | 'database'> & { encodings?: Encodings };

export function keyQuery({ root, keyColumns }: Entity, object: string, { database }: Setting): string {
  const columns = keyColumns.map(({ name }) => quoted(database, name));
  return `select ${columns.join(', ')} from ${quoted(database, root)} where ${quoted(database, LABEL)} = '${object}'`;
}

interface Assertions {
  checks: Check[];
  forecast: Forecast;
  mustFail?: boolean;
  maySucceed?: boolean;
}

/** What the last step saw, if it is one that looks. An object without a name cannot be asserted. */
export function lastLooks({ steps }: Scenario, { snapshots, log }: Trace): Observation[] {
  if (snapshots.at(-1)?.failure) return [];
  return log.observations.filter(
    ({ step, property, members }) =>
      step === steps.length - 1 && property !== KEY && !members.some((name) => /^[?#]/.test(name)),
  );
}

export function lookCheck({ object, property, members }: Observation, scenario: Scenario): Check {
  if (!object) return { kind: 'lists', title: `the query for ${property}`, expected: [...new Set(members)] };
  const entity = entityOfObject(scenario, object);
  const container =
    entity?.properties.get(property)?.collection ??
    entity?.collections.find(({ name }) => name === property)?.kind;
  return {
    kind: 'holds',
    title: `${object}.${property}`,
    object,
    property,
    expected: members,
    ordered: container === 'list',
  };
}

function versionChecks(model: Model, { database }: Setting, { rows, versions }: Snapshot): Check[] {
  const [label, version] = [LABEL, VERSION].map((name) => quoted(database, name));
  return model.layout.entities
    .filter((entity) => entity.version && !entity.base)
    .flatMap(({ table }): Check[] => {
      const names = (rows[table] ?? []).map((row) => row[LABEL] ?? '').filter((name) => /^\w+$/.test(name));
      const known = names.filter((name) => Number.isInteger(versions[name]));
      const conditions = known.map((name) => `(${label} = '${name}' and ${version} = ${versions[name]})`);
      const sql = `select ${label} from ${quoted(database, table)} where ${conditions.join(' or ')}`;
      return known.length > 0
        ? [{ kind: 'rows', title: `the versions in ${table}`, sql, expected: known.map((name) => [name]) }]
        : [];
    });
}

export function record(
  { snapshots, given }: Trace,
  looks: Check[],
  model: Model,
  setting: Setting,
): Assertions {
  const last = snapshots.at(-1);
  const rows = last?.rows ?? given;
  const versions = last ? versionChecks(model, setting, last) : [];
  const checks = [...looks, ...rowChecks(model, setting, rows, rows).checks, ...versions];
  const failure = last?.failure;
  const isClean = failure && !isBreakdown(failure.kind);
  return {
    checks,
    forecast: failure && !isClean ? { result: 'threw', failure } : { result: 'passed' },
    mustFail: !!failure,
  };
}

export function accusation(finding: Explanation, trace: Trace, model: Model, setting: Setting): Assertions {
  const { expected, actual, failure, symptom, seen } = finding;
  if (seen) return observationCheck(finding, seen, model, setting);
  // Several outcomes would do, so the test asserts only that the ORM does not break down.
  if (failure && finding.mayRefuse)
    return { checks: [], forecast: { result: 'threw', failure }, mustFail: true, maySucceed: true };
  if (symptom === 'writes-again') {
    const title = 'a second flush writes nothing';
    const tables = [...new Set(model.layout.entities.map(({ table }) => table))];
    return { checks: [{ kind: 'no-writes', title, tables }], forecast: { result: 'wrong', check: title } };
  }
  const committed = trace.snapshots.at(-2)?.rows ?? trace.given;
  if (symptom === 'needless-update') {
    const title = 'the flush leaves unchanged rows alone';
    const isUnchanged = (root: string): boolean => sameItems(committed[root] ?? [], actual[root] ?? []);
    const tables = [...model.entities.values()].flatMap(({ table, root }) =>
      isUnchanged(root) ? table : [],
    );
    return {
      checks: [{ kind: 'no-writes', title, tables: [...new Set(tables)] }],
      forecast: { result: 'wrong', check: title },
    };
  }
  const rows = rowChecks(model, setting, expected ?? committed, actual);
  if (symptom === 'partial-commit') return { ...rows, mustFail: true };
  const forecast: Forecast = expected ? rows.forecast : { result: 'wrong', check: MUST_FAIL };
  return {
    checks: rows.checks,
    forecast: failure ? { result: 'threw', failure } : forecast,
    mustFail: !expected,
  };
}

/** Whether two lists hold the same, in any order. */
export function sameItems(a: readonly unknown[], b: readonly unknown[]): boolean {
  const text = (list: readonly unknown[]): string => `${list.map((item) => JSON.stringify(item)).sort()}`;
  return a.length === b.length && text(a) === text(b);
}

/** Where the rules permit any value, the test expects the one that the ORM has stored. */
function withoutWildcards(expected: Rows, actual: Rows): Rows {
  const filled = (table: string, row: Row): Row => {
    const stored = actual[table]?.find((other) => other[LABEL] === row[LABEL]);
    return Object.fromEntries(
      Object.entries(row).map(([name, cell]) => [name, cell === ANY ? (stored?.[name] ?? null) : cell]),
    );
  };
  return Object.fromEntries(
    Object.entries(expected).map(([table, rows]) => [table, rows.map((row) => filled(table, row))]),
  );
}

function rowChecks(
  model: Model,
  { database, encodings = {} }: Setting,
  wanted: Rows,
  actual: Rows,
): Assertions {
  const expected = withoutWildcards(wanted, actual);
  const queries = [
    ...rowQueries(model, database, encodings),
    ...jsonQueries(model, database, encodings, expected),
  ];
  const tables = queries.map(({ table, columns, sql, results }) => ({
    check: {
      kind: 'rows',
      title: `${table} (${columns.join(', ')})`,
      sql,
      expected: results(expected),
    } as const,
    actual: results(actual),
  }));
  const wrong = tables.find(({ check, actual }) => !sameItems(check.expected, actual));
  return {
    checks: tables.map(({ check }) => check),
    forecast: wrong
      ? { result: 'wrong', check: wrong.check.title, actual: wrong.actual }
      : { result: 'passed' },
  };
}

function observationCheck(
  { rule, symptom }: Explanation,
  { entity, object, property, expected, actual, ordered = false, twin }: NonNullable<Explanation['seen']>,
  model: Model,
  setting: Setting,
): Assertions {
  const { database } = setting;
  const failing = (check: Check, saw?: Cell[][] | string[]): Assertions => ({
    checks: [check],
    forecast: { result: 'wrong', check: check.title, ...(saw && { actual: saw }) },
  });
  if (rule === 'version') {
    const [table, label, version] = [lookUp(model.entities, entity).root, LABEL, VERSION].map((name) =>
      quoted(database, name),
    );
    const sql = `select ${label} from ${table} where ${label} = '${object}' and ${version} ${symptom === 'raised' ? '=' : '>='} ${Number(expected[0])}`;
    const title = `${object} ${symptom === 'raised' ? 'keeps its' : 'has a raised'} version`;
    return failing({ kind: 'rows', title, sql, expected: [[object]] }, []);
  }
  if (rule === 'returned-key')
    return failing({
      kind: 'returned-key',
      title: `the key of ${object}`,
      object,
      sql: keyQuery(lookUp(model.entities, entity), object, setting),
    });
  if (twin)
    return failing({ kind: 'same-object', title: `one object for ${twin}`, object, property, member: twin });
  const shown = actual.map((member) => (member.startsWith('#') ? '?' : member));
  if (!object) return failing({ kind: 'lists', title: `the query for ${property}`, expected }, shown);
  return failing(
    { kind: 'holds', title: `${object}.${property}`, object, property, expected, ordered },
    // A test shows a typed value in its language's own way.
    lookUp(model.entities, entity).fields.some((field) => field.name === property && isTyped(field))
      ? undefined
      : shown,
  );
}
