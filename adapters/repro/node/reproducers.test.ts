import { readdirSync } from 'node:fs';
import { afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import { InputError } from '../../../input/input-error.js';
import { encodingsOf, profileFor } from '../../../oracle/profile/profile.js';
import { planOf, type Witnessed } from '../../../runner/repro/plan.js';
import { reproduce } from '../../../runner/repro/reproduce.js';
import { Tally } from '../../../runner/search/tally.js';
import { forEachTarget, type Running } from '../../../runner/targets/session.js';
import type { Scenario } from '../../../scenario/format.js';
import { readCatalogue } from '../../../suites/catalogue.js';
import { scratch } from '../../../testing/cli.js';
import { sketch } from '../../../testing/notation.js';
import { databaseSource } from '../../databases/registry.js';
import { ormChoice } from '../../orms/choice.js';
import { ormNamed } from '../../orms/registry.js';
import type { Check, TestPlan } from '../plan.js';

const HOSTILE = `it's "\\ \`\${process.exit(7)}\` */ ? $1 \n\u2028`;

/** Every name is a keyword, or something that a test declares or imports. */
function awkward(steps: string): Scenario {
  const scenario = sketch({
    entities: {
      Object: { fields: { static: { unique: true } } },
      Collection: { extends: 'Object' },
      Entity: { key: 'generated', fields: { delete: {} } },
    },
    relations: ['Entity.class many-to-one Object.new+persist'],
    given: 'await: Object {static: HOSTILE}; rows: Collection {static: k}; em: Entity {class: await}',
    steps,
  });
  return JSON.parse(JSON.stringify({ ...scenario, name: 'HOSTILE' }), (_, value) =>
    value === 'HOSTILE' ? HOSTILE : value,
  );
}

const CONFORMING = awkward(
  `load await new; load rows new; new manager Entity {class: rows}; add rows.new manager; set manager.delete HOSTILE;
   flush open; begin; set em.delete lost; end rollback; load em class; set em.delete HOSTILE; flush`,
);

const TYPED = sketch({
  entities: {
    Tray: { key: 'converted', fields: { at: { type: 'timestamp' }, details: { type: 'json' } } },
    Cup: {
      key: 'generated',
      fields: { price: { type: 'decimal' }, code: { unique: true }, city: { in: 'address.geo' } },
    },
  },
  given: 'tray: Tray; old: Cup',
  steps: `{op: insert, entity: Cup, rows: {cup: {code: a}}};
    {op: update, entity: Cup, rows: {cup: {price: "1.5"}}}; {op: delete, entity: Cup, rows: [old]};
    {op: upsert, entity: Tray, rows: {tray: {at: "2024-02-29T23:45:00.000", details: '{"a":[1]}'}}}; reopen;
    load tray; {op: mutate, object: tray, property: details, at: [a, 1], value: "true"};
    load cup; {op: embed, object: cup, property: address.geo, values: {city: Oslo}}; flush;
    {op: insert, entity: Cup, rows: {last: {}}, returning: true}`,
});

/** Neither ORM takes the detour through null that swapping two unique values needs. */
const SWAP = awkward('load await; load rows; set await.static k; set rows.static HOSTILE; flush');

describe.each(['mikro-orm', 'typeorm'])('%s', (orm) => {
  const { reproducer, profile } = ormNamed(orm);

  async function onTarget(use: (running: Running) => Promise<void>): Promise<void> {
    const session = {
      orms: [ormChoice(`${orm},note=${HOSTILE}`)],
      databases: [databaseSource('sqlite')],
      jobs: 1,
      signal: new AbortController().signal,
      notify: () => {},
    };
    const nothing = { ...new Tally().summary(), findings: [] };
    const {
      targets: [target],
    } = await forEachTarget(session, {
      perform: (running) => use(running).then(() => nothing),
      decline: (reason) => Promise.reject(new Error(reason)),
    });
    expect(target?.failure).toBeUndefined();
  }

  async function witness({ pool }: Running, scenario: Scenario): Promise<Witnessed | undefined> {
    const { judgement, trace } = await pool.use((lane) => lane.trial(scenario));
    return trace && { scenario, judgement, trace };
  }

  function planFor({ identity, choice }: Running, witnessed: Witnessed): TestPlan {
    const encodings = profile && encodingsOf(profileFor(profile, identity.orm.version, 'sqlite'));
    return planOf(witnessed, { orm: identity.orm, settings: choice.settings, database: 'sqlite', encodings })
      .plan;
  }

  async function conformingPlan(running: Running, scenario: Scenario): Promise<TestPlan> {
    const witnessed = await witness(running, scenario);
    if (witnessed?.judgement.verdict !== 'conforms') throw new Error(JSON.stringify(witnessed?.judgement));
    return planFor(running, witnessed);
  }

  let plan: TestPlan;
  let typed: TestPlan;
  beforeAll(() =>
    onTarget(async (running) => {
      plan = await conformingPlan(running, CONFORMING);
      typed = await conformingPlan(running, TYPED);
    }),
  );
  afterEach(() => vi.unstubAllEnvs());

  const run = (given: TestPlan, signal = new AbortController().signal) =>
    reproducer.test(reproducer.write(given), {
      plan: given,
      release: { kind: 'default' },
      signal,
      notify() {},
    });

  test('the test of a conforming scenario passes, and leaves nothing behind', async () => {
    const folder = scratch();
    vi.stubEnv('TMPDIR', folder);
    expect(await run(plan)).toEqual({ result: 'passed' });
    expect(readdirSync(folder)).toEqual([]);
  });

  test('the test of a finding confirms it', () =>
    onTarget(async (running) => {
      const witnessed = await witness(running, SWAP);
      if (witnessed?.judgement.verdict !== 'limitation')
        throw new Error(JSON.stringify(witnessed?.judgement));
      const { confirmation } = await reproduce(witnessed, reproducer, running);
      expect(confirmation).toEqual({ status: 'confirmed', database: 'sqlite' });
    }));

  test('each kind of check holds where it should, and a wrong one tells what it saw', async () => {
    const holds = { kind: 'holds', object: 'em', ordered: false } as const;
    const outcome = await run({
      ...plan,
      steps: [
        ...plan.steps,
        {
          op: 'query',
          entity: 'Entity',
          reached: [{ object: '', property: 'Entity', members: ['em', 'manager'] }],
        },
      ],
      checks: [
        { kind: 'lists', title: 'lists', expected: ['manager', 'em'] },
        { kind: 'no-writes', title: 'no writes', tables: ['entity'] },
        { kind: 'same-object', title: 'same', object: 'em', property: 'class', member: 'await' },
        { ...holds, title: 'relation', property: 'class', expected: ['await'] },
        { ...holds, title: HOSTILE, property: 'delete', expected: [] },
      ],
    });
    expect(outcome).toEqual({ result: 'wrong', check: HOSTILE, actual: [HOSTILE] });
  });

  test('typed and embedded values and returned keys are checked, and only a wrong value fails', async () => {
    const holds = (object: string, property: string, value: string): Check => ({
      kind: 'holds',
      title: `${object}.${property} is ${value}`,
      object,
      property,
      expected: [value],
      ordered: false,
    });
    const checks: Check[] = [
      ...typed.checks,
      { kind: 'returned-key', title: 'key', object: 'last', sql: typed.keyQueries?.last ?? '' },
      holds('cup', 'price', '1.5'),
      holds('cup', 'city', 'Oslo'),
      holds('tray', 'details', '{"a":[1,true]}'),
      holds('tray', 'at', '2024-02-29T23:45:00.000'),
      holds('tray', 'at', '2024-02-29T23:45:00.001'),
    ];
    expect(await run({ ...typed, checks })).toEqual({ result: 'wrong', check: checks.at(-1)?.title });
  });

  test('a write in the last step fails the check for none', async () => {
    const outcome = await run({
      ...plan,
      checks: [{ kind: 'no-writes', title: 'none', tables: ['entity'] }],
    });
    expect(outcome).toEqual({ result: 'wrong', check: 'none' });
  });

  test('an interrupted test has no result', async () => {
    expect(await run(plan, AbortSignal.timeout(300))).toEqual({
      result: 'broken',
      message: 'it was interrupted',
    });
  });

  test('every case of the catalogue that the ORM supports is written', () =>
    onTarget(async (running) => {
      const written: string[] = [];
      for (const { scenario } of readCatalogue().flatMap(({ cases }) => cases)) {
        const witnessed = await witness(running, scenario);
        if (witnessed) written.push(reproducer.write(planFor(running, witnessed)).test);
      }
      expect(written.length).toBeGreaterThan(100);
    }));

  test.each(['"em"', '"Entity"', '"delete"', '"class"', '"entity"'])(
    'an odd name in place of %s is refused',
    (name) => {
      const odd: TestPlan = JSON.parse(JSON.stringify(plan).replaceAll(name, '"a;process.exit()"'));
      expect(() => reproducer.write(odd)).toThrow(InputError);
    },
  );
});
