/** Exported tests under real pytest, on SQLite. */
import { readdirSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { planOf, type Witnessed } from '../../../../runner/repro/plan.js';
import { differenceOf } from '../../../../runner/repro/reproduce.js';
import { Lane } from '../../../../runner/targets/lane.js';
import type { Scenario, Step } from '../../../../scenario/format.js';
import { scratch } from '../../../../testing/cli.js';
import { type Sketch, sketch } from '../../../../testing/notation.js';
import { useSqlAlchemy } from '../../../../testing/sqlalchemy-worker.js';
import {
  type Check,
  MUST_FAIL,
  type TestOptions,
  type TestOutcome,
  type TestPlan,
} from '../../../repro/plan.js';
import { profile } from '../profile.js';
import { write } from './project.js';
import { runTest } from './run.js';

// biome-ignore lint/suspicious/noTemplateCurlyInString: it must stay text in every language
const HOSTILE = '\'"""\\ \n\u2028${x} {} %s %(a)s :name ? 😀 \\"';

let lane: Lane;
useSqlAlchemy('sqlite', async ({ server, store, worker }) => {
  lane = await Lane.open({
    server: { ...server, createStore: async () => store },
    profile,
    startWorker: async () => worker,
  });
});

/** Each value HOSTILE stands for that text. */
function hostile(from: Sketch): Scenario {
  const text = JSON.stringify({ ...sketch(from), name: 'HOSTILE' });
  return JSON.parse(text.replaceAll('"HOSTILE"', () => JSON.stringify(HOSTILE)));
}

async function planned(scenario: Scenario): Promise<ReturnType<typeof planOf> & Witnessed> {
  const { judgement, trace } = await lane.trial(scenario);
  if (!trace) throw new Error(JSON.stringify(judgement));
  const witnessed = { scenario, judgement, trace };
  const settings = { info: JSON.stringify({ note: HOSTILE }) };
  return { ...witnessed, ...planOf(witnessed, { orm: lane.orm, settings, database: 'sqlite' }) };
}

function optionsFor(plan: TestPlan, signal = new AbortController().signal): TestOptions {
  return { plan, release: { kind: 'default' }, signal, notify() {} };
}

function run(plan: TestPlan): Promise<TestOutcome> {
  return runTest(write(plan), optionsFor(plan));
}

async function trays(steps: string, changes: Partial<TestPlan> = {}): Promise<TestPlan> {
  const { plan } = await planned(
    hostile({
      entities: { Cup: { fields: { note: {} } } },
      relations: ['Cup.tray many-to-one Tray.cups'],
      given: 'a: Tray; c: Cup {tray: a, note: HOSTILE}; d: Cup {tray: a}',
      steps,
    }),
  );
  return { ...plan, ...changes };
}

test('confirms a finding whose names are keywords and whose values are hostile', async () => {
  const { judgement, plan, forecast } = await planned(
    hostile({
      entities: { Session: { fields: { metadata: { unique: true } } } },
      relations: ['Session.class many-to-one None.relationship+persist+orphans'],
      given: 'session: None; lambda: Session {class: session, metadata: HOSTILE}',
      steps: `load session relationship; drop session.relationship lambda; new engine Session {metadata: HOSTILE};
        add session.relationship engine; flush`,
    }),
  );
  expect(judgement).toMatchObject({ verdict: 'limitation', symptom: 'unique-violation' });
  const outcome = await run(plan);
  expect(outcome).toMatchObject({ result: 'threw', failure: { origin: 'database', type: 'IntegrityError' } });
  expect(differenceOf(forecast, outcome, 'sqlite')).toBeUndefined();

  expect(await run({ ...plan, failsFrom: 0, checks: [] })).toEqual({ result: 'passed' });
});

test('passes for a conforming scenario with several kinds of key, hierarchy and relation', async () => {
  const scenario = hostile({
    entities: {
      Base: { key: 'composite', version: true, equality: 'key', fields: { self: {}, registry: {} } },
      Table: { extends: 'Base', inheritance: 'joined', fields: { returning: {} } },
      Remote: { key: 'uuid', fields: { self: {} } },
      Test: { key: 'generated' },
      Nothing: { extends: 'Test', fields: { str: {} }, unique: [{ properties: ['str', 'if'] }] },
      Optional: { key: { derivedFrom: ['from'] } },
    },
    relations: [
      'Table.in many-to-one Base',
      'Base.and many-to-many Base.or',
      'Test.Remote many-to-one Remote.list+persist',
      'Nothing.if many-to-one Table',
      'Optional.from one-to-one Remote',
    ],
    given:
      'is: Base {self: HOSTILE}; def: Table {in: is, and: [is]}; member: Remote; del: Nothing {Remote: member}',
    steps: `load def in and; load del Remote; set def.returning HOSTILE; clear def.and; remove del; flush;
      begin; new not Remote {self: HOSTILE}; persist not; new for Optional {from: not}; persist for; end; flush;
      reopen; query Table; set def.registry x; flush`,
  });
  const [, , tests] = scenario.mapping.relations ?? [];
  Object.assign(tests?.inverse ?? {}, { collection: 'set', listener: true });
  scenario.mapping.relations?.push({
    kind: 'one-to-many',
    owner: { entity: 'Base', property: 'foreign' },
    inverse: { entity: 'Remote' },
    joinOn: 'self',
  });
  const { judgement, plan } = await planned(scenario);
  expect(judgement).toEqual({ verdict: 'conforms' });
  expect(await run(plan)).toEqual({ result: 'passed' });
});

test('stores typed and embedded values, in the worker and in the test', async () => {
  const fields = {
    price: { type: 'decimal' },
    seenAt: { type: 'instant' },
    ticket: { type: 'converted' },
    details: { type: 'json' },
    marks: { array: true },
    city: { in: 'address' },
    colour: { type: 'enum', in: 'address.geo' },
    payload: { type: 'binary', in: 'contact' },
  };
  const { judgement, plan, trace } = await planned(
    hostile({
      entities: { Shop: { key: 'converted', fields } },
      given: `s: Shop {ticket: a, details: '[1]', marks: '["a"]', city: Oslo, payload: '00'}`,
      steps: `load s; set s.price 1.5; set s.seenAt 2024-02-29T01:45:00.120Z; set s.colour red; set s.payload ff;
        {op: mutate, object: s, property: ticket, value: HOSTILE};
        {op: mutate, object: s, property: details, at: [0], value: '{"a":true}'};
        {op: mutate, object: s, property: marks, at: [1], value: b};
        new t Shop {payload: '01'}; {op: embed, object: t, property: contact, values: null}; persist t;
        flush; reopen; load s; inspect s`,
    }),
  );
  expect(judgement).toEqual({ verdict: 'conforms' });
  expect(trace.snapshots.at(-1)?.rows.shop?.find(({ label }) => label === 's')).toMatchObject({
    seenat: '2024-02-29T01:45:00.120Z',
    ticket: HOSTILE,
    details: '[{"a":true}]',
    marks: '["a","b"]',
    city: 'Oslo',
    colour: 'red',
    payload: 'ff',
  });
  expect(plan.checks.filter(({ kind }) => kind === 'holds')).toHaveLength(8);
  expect(await run(plan)).toEqual({ result: 'passed' });
});

test('writes rows directly, in the worker and in the test', async () => {
  const { judgement, plan, trace } = await planned(
    hostile({
      entities: {
        Tray: { key: 'text' },
        Cup: { key: 'generated', version: true, fields: { code: { unique: true }, city: { in: 'address' } } },
      },
      relations: ['Cup.tray many-to-one Tray.cups'],
      steps: `{op: insert, entity: Tray, rows: {a: {}}, objects: true};
        {op: insert, entity: Cup, rows: {c: {code: c}, d: {code: d}}};
        {op: update, entity: Cup, rows: {c: {tray: a}}};
        {op: upsert, entity: Cup, rows: {c: {code: c, city: HOSTILE}, e: {code: e}}, on: code};
        {op: delete, entity: Cup, rows: [d, e]};
        {op: insert, entity: Cup, rows: {f: {city: Oslo}}, returning: true}`,
    }),
  );
  expect(judgement).toEqual({ verdict: 'conforms' });
  expect(trace.snapshots.at(-1)?.rows.cup).toEqual([
    { label: 'c', code: 'c', city: HOSTILE, tray_id: 'a' },
    { label: 'f', code: null, city: 'Oslo', tray_id: null },
  ]);
  const keyOf = (label: string): Check => ({
    kind: 'returned-key',
    title: `the key of ${label}`,
    object: 'f',
    sql: `select id from cup where label = '${label}'`,
  });
  const checks = [...plan.checks, keyOf('f'), keyOf('c')];
  expect(await run({ ...plan, checks })).toMatchObject({ result: 'wrong', check: 'the key of c' });
});

test('shows a fault that depends on memory addresses', async () => {
  const { plan, forecast } = await planned(
    sketch({
      relations: ['Cup.tray many-to-one Tray.cups+orphans', 'Cup.rack many-to-one Rack.cups'],
      given: 'a: Tray; c: Cup {tray: a}; r: Rack',
      steps: 'load r; load a cups; drop a.cups c; set c.rack r; flush',
    }),
  );
  expect(forecast).toMatchObject({ result: 'wrong', actual: [['c', null, 'r']] });
  expect(await run(plan)).toEqual(forecast);
});

test('runs callbacks as the worker does', async () => {
  const { plan, trace } = await planned(
    sketch({
      entities: {
        Tray: { callbacks: [{ on: 'pre-persist', do: 'add-child', property: 'cups' }] },
        Cup: { key: 'generated', callbacks: [{ on: 'pre-remove', do: 'leave-parent', property: 'tray' }] },
      },
      relations: ['Cup.tray many-to-one Tray.cups+persist'],
      given: 'a: Tray; c: Cup {tray: a}',
      steps: 'load a cups; remove c; new b Tray; persist b; flush',
    }),
  );
  expect(trace.snapshots.at(-1)?.rows.cup).toEqual([{ label: 'bChild', tray_id: 'b' }]);
  expect(await run(plan)).toEqual({ result: 'passed' });
});

test('says which rows a failed check saw', async () => {
  const check: Check = { kind: 'rows', title: 'cup (note)', sql: 'select note from cup', expected: [['x']] };
  expect(await run(await trays('flush', { checks: [check] }))).toEqual({
    result: 'wrong',
    check: check.title,
    actual: [[null], [HOSTILE]],
  });
});

test('checks objects without loading them', async () => {
  const holds = (object: string, property: string, expected: string[]): Check => ({
    kind: 'holds',
    title: `${object}.${property}`,
    object,
    property,
    expected,
    ordered: false,
  });
  const checks: Check[] = [
    { kind: 'lists', title: 'trays', expected: ['a'] },
    { kind: 'same-object', title: 'one a', object: '', property: 'Tray', member: 'a' },
    { kind: 'no-writes', title: 'no writes', tables: ['tray'] },
    holds('c', 'note', [HOSTILE]),
    holds('d', 'tray', []),
    holds('a', 'cups', ['c']),
  ];
  const plan = await trays('load a cups; set d.note x; query Tray; flush');
  expect(await run({ ...plan, steps: plan.steps.slice(0, 3), checks })).toEqual({
    result: 'wrong',
    check: 'a.cups',
    actual: ['c', 'd'],
  });
});

test('sees a write, and steps that do not fail', async () => {
  const plan = await trays('load c; set c.note x; flush');
  const checks: Check[] = [{ kind: 'no-writes', title: 'no writes', tables: ['cup'] }];
  expect(await run({ ...plan, steps: plan.steps.slice(0, 3), checks })).toEqual({
    result: 'wrong',
    check: 'no writes',
  });
  expect(await run({ ...plan, failsFrom: 0 })).toEqual({ result: 'wrong', check: MUST_FAIL });
});

test('does not take a crash for the failure that it expects', async () => {
  const plan = await trays('load a cups; flush', { failsFrom: 0 });
  const loop: Step = { op: 'iterate', object: 'a', property: 'cups', each: 'drop' };
  const layout = JSON.parse(JSON.stringify(plan.layout).replaceAll('"bag"', '"set"'));
  expect(await run({ ...plan, layout, steps: [...plan.steps.slice(0, 1), loop] })).toMatchObject({
    result: 'threw',
    failure: { origin: 'runtime', type: 'RuntimeError' },
  });
});

test('does not blame SQLAlchemy for given rows that cannot be stored', async () => {
  const plan = await trays('flush', { given: [{ sql: 'insert into saucer values (1)', parameters: [] }] });
  expect(await run(plan)).toEqual({ result: 'broken', message: expect.stringContaining('no such table') });
});

test('ends a test at its time limit or at the signal, and leaves no folder', async () => {
  const plan = await trays('flush');
  const project = write(plan);
  project.files[project.test] = 'import time\ndef test_sleep():\n    time.sleep(600)\n';
  const folder = scratch();
  vi.stubEnv('TMPDIR', folder);
  onTestFinished(() => void vi.unstubAllEnvs());
  const [late, interrupted] = await Promise.all([
    runTest(project, optionsFor(plan), 15_000),
    runTest(project, optionsFor(plan, AbortSignal.timeout(500))),
  ]);
  expect(late).toEqual({ result: 'hung' });
  expect(interrupted).toEqual({ result: 'broken', message: 'it was interrupted' });
  expect(readdirSync(folder)).toEqual([]);
});

test('an add cascades although the backref has put the member there, in the worker and in the test', async () => {
  const { judgement, plan } = await planned(
    sketch({
      relations: ['Cup.tray many-to-one Tray.cups+persist'],
      given: 'a: Tray',
      steps: 'load a cups; new d Cup {tray: a}; add a.cups d; flush',
    }),
  );
  expect([judgement.verdict, await run(plan)]).toEqual(['conforms', { result: 'passed' }]);
});

test('shows supplied values after a flush, in the worker and in the test', async () => {
  const fields = {
    note: { column: 'c_note' },
    status: { default: 'fresh' },
    headline: { generatedFrom: 'note' },
    createdAt: { stamp: 'created' },
    updatedAt: { stamp: 'updated' },
    onInsert: { hook: 'insert' },
    onUpdate: { hook: 'update' },
    onFlush: { hook: 'flush' },
  };
  const { judgement, plan, trace } = await planned(
    hostile({
      entities: { Cup: { table: 'all_cups', fields } },
      given: 'c: Cup {note: a}',
      steps: `{op: load, object: c, only: [status]}; {op: set, object: c, property: note, value: b, sql: appended};
        new d Cup; {op: set, object: d, property: note, value: x, sql: constant}; persist d; flush;
        load c; inspect c`,
    }),
  );
  expect(judgement).toEqual({ verdict: 'conforms' });
  expect(trace.snapshots.at(-1)?.rows.all_cups).toMatchObject([
    { headline: 'ab!', createdat: 'earlier', updatedat: 'now', onupdate: 'updated', onflush: 'flushed' },
    { headline: 'x!', status: 'fresh', createdat: 'now', oninsert: 'inserted', onupdate: null },
  ]);
  expect(plan.checks.filter(({ kind }) => kind === 'holds')).toHaveLength(8);
  expect(await run(plan)).toEqual({ result: 'passed' });
});

test('writes links by other columns, and after a second writer, in the worker and in the test', async () => {
  const scenario = hostile({
    entities: {
      Cup: { key: 'composite', version: true, fields: { note: {}, name: {} } },
      Tray: { key: 'generated', fields: { serial: { unique: true, required: true } } },
    },
    relations: [
      'Cup.next many-to-one Cup.earlier sharesPart',
      'Cup.tray many-to-one Tray.cups',
      'Cup.spare many-to-one Tray',
    ],
    given: 'a: Tray {serial: s}; c: Cup; d: Cup {next: c}',
    steps: `load a; load d next; load c; {op: interfere, row: c, values: {note: HOSTILE}};
      {op: load, object: c, refresh: true}; set c.name n; {op: lock, object: c, mode: pessimistic};
      set d.next null; set d.tray a; flush; reopen; {op: insert, entity: Cup, rows: {e: {tray: a, next: c}}}`,
  });
  const [, tray, spare] = scenario.mapping.relations ?? [];
  Object.assign(tray ?? {}, { references: 'serial' });
  Object.assign(spare ?? {}, { keyField: 'writable', column: 'fk_spare' });
  scenario.mapping.settings = ['separate-loads', 'unbatched'];
  scenario.steps.splice(-3, 0, { op: 'set', object: 'd', property: 'spare', value: 'a', byKey: true });
  const { judgement, plan, trace } = await planned(scenario);
  expect(judgement).toEqual({ verdict: 'conforms' });
  expect(trace.snapshots.at(-1)?.rows.cup).toMatchObject([
    { label: 'c', note: HOSTILE, name: 'n' },
    { label: 'd', next_id: null, tray_serial: 'a', fk_spare: 'a' },
    { label: 'e', next_id: 'c', tray_serial: 'a' },
  ]);
  const test = write(plan).files['test_flush.py'];
  expect(test).toContain('selectinload(Cup.next)');
  expect(test).toContain('"batch": False');
  expect(await run(plan)).toEqual({ result: 'passed' });
});
