/** Exported tests on the real providers. */

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { beforeAll, beforeEach, expect, test } from 'vitest';
import type { Scenario } from '../../../../scenario/format.js';
import { flushcheck, scratch } from '../../../../testing/cli.js';
import { skipFor } from '../../../../testing/requires.js';
import type { TestOutcome, TestPlan } from '../../../repro/plan.js';
import { writeFiles } from '../../../repro/run.js';
import { ormNamed } from '../../registry.js';
import { LIGHT_JVM } from '../jdk.js';
import { eclipselink, openjpa } from '../orm.js';
import { PROVIDERS, type Provider } from '../providers.js';
import { missingTools } from '../testing/missing-tools.js';
import { HOSTILE, planFor } from '../testing/plans.js';

let missing: string | undefined;
beforeAll(async () => {
  missing = await missingTools();
});
beforeEach((context) => {
  if (missing) skipFor(context, missing);
});

const awkward: Pick<Scenario, 'mapping' | 'given'> = {
  mapping: {
    entities: {
      Order: { key: 'composite', fields: { class: { unique: true } }, collections: { int: { kind: 'map' } } },
      List: { key: 'generated' },
    },
    relations: [
      {
        kind: 'many-to-one',
        owner: { entity: 'List', property: 'package' },
        inverse: { entity: 'Order', property: 'null', cascade: ['persist'] },
      },
    ],
  },
  given: {
    em: { entity: 'Order', values: { class: HOSTILE, int: ['k=v'] } },
    new: { entity: 'List', values: { package: 'em' } },
  },
};

const load: TestPlan['steps'][number] = {
  op: 'load',
  object: 'em',
  entity: 'Order',
  key: [1, 1],
  with: ['null'],
  reached: [{ object: 'em', property: 'null', members: ['new'] }],
};

function run(
  provider: Provider,
  plan: TestPlan,
  signal = new AbortController().signal,
): Promise<TestOutcome> {
  const reproducer = ormNamed(provider.name).reproducer;
  return reproducer.test(reproducer.write(plan), { plan, release: { kind: 'default' }, signal, notify() {} });
}

test("confirms Hibernate's insert before a delete that frees a unique value", async () => {
  const folder = scratch();
  const steps: Scenario['steps'] = [
    { op: 'load', object: 'em', with: ['null'] },
    { op: 'remove', object: 'new' },
    { op: 'remove', object: 'em' },
    { op: 'new', object: 'Database', entity: 'Order', values: { class: HOSTILE } },
    { op: 'persist', object: 'Database' },
    { op: 'flush' },
  ];
  writeFileSync(join(folder, 'case.json'), JSON.stringify({ format: 1, name: HOSTILE, ...awkward, steps }));
  const { stdout } = await flushcheck(['repro', 'case.json', '--orm', 'hibernate', '--out', 'out'], folder);
  expect(stdout).toContain('unique-violation');
  expect(stdout).toMatch(/on h2\s+confirmed: it fails in the same way/);
});

test('passes where EclipseLink conforms, with values and settings unchanged', async () => {
  const plan = planFor(eclipselink, awkward, {
    settings: { 'not"a<setting': HOSTILE },
    steps: [
      load,
      { op: 'set', object: 'em', property: 'class', value: `${HOSTILE}2` },
      { op: 'edit', object: 'em', property: 'int', member: 'k=v', to: 'k=w' },
      { op: 'new', object: 'each', entity: 'List', key: null, values: { package: 'em' } },
      { op: 'add', object: 'em', property: 'null', member: 'each' },
      { op: 'flush' },
      { op: 'flush', again: true },
    ],
    checks: [
      { kind: 'rows', title: 'order', sql: 'select "class" from "order"', expected: [[`${HOSTILE}2`]] },
      { kind: 'rows', title: 'list', sql: 'select "label" from "list"', expected: [['new'], ['each']] },
      { kind: 'holds', title: 'em.int', object: 'em', property: 'int', expected: ['k=w'], ordered: false },
      { kind: 'same-object', title: 'one object', object: 'em', property: 'null', member: 'new' },
      { kind: 'no-writes', title: 'no writes', tables: ['order', 'list'] },
    ],
  });
  expect(await run(PROVIDERS.eclipselink, plan)).toEqual({ result: 'passed' });
});

test('fails a check on OpenJPA just as mvn test does', async () => {
  const plan = planFor(openjpa, awkward, {
    steps: [load, { op: 'set', object: 'new', property: 'package', value: null }, { op: 'flush' }],
    checks: [
      { kind: 'no-writes', title: 'order is not written', tables: ['order'] },
      {
        kind: 'rows',
        title: 'links',
        sql: 'select "label", "package_id" from "list"',
        expected: [['new', '1']],
      },
    ],
  });
  expect(await run(PROVIDERS.openjpa, plan)).toEqual({
    result: 'wrong',
    check: 'links',
    actual: [['new', null]],
  });

  const folder = scratch();
  await writeFiles(folder, openjpa.reproducer.write(plan).files);
  const env = { JAVA_TOOL_OPTIONS: LIGHT_JVM.join(' ') };
  const maven = await execa('mvn', ['--batch-mode', '--quiet', 'test'], { cwd: folder, env, reject: false });
  expect(maven.stdout).toContain('links ==> expected: <[[new, 1]]> but was: <[[new, null]]>');
  expect(maven.exitCode).toBe(1);
});

test('ends when it is interrupted', async () => {
  const outcome = await run(PROVIDERS.openjpa, planFor(openjpa, awkward, {}), AbortSignal.timeout(300));
  expect(outcome).toEqual({ result: 'broken', message: 'it was interrupted' });
});
