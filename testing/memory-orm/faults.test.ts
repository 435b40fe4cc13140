import { expect, onTestFinished, test } from 'vitest';
import { shortAnswer } from '../../runner/search/short-answer.js';
import { Lane } from '../../runner/targets/lane.js';
import { readCatalogue } from '../../suites/catalogue.js';
import { FAULTS, type Fault } from './faults.js';
import { memoryTarget } from './target.js';
import { catalogueExamples } from './test-answers.js';
import { mappingOf, playCase, relation } from './test-cases.js';
import { contextExamples, type Example, expectOutcome, unseenInRows } from './test-examples.js';

const children = (options: Parameters<typeof relation>[3] = {}) =>
  relation('B.a', 'many-to-one', 'A.bs', options);
const orphaning = { inverse: { orphanRemoval: true } };
const removing = { inverse: { cascade: ['remove' as const] } };
const grandchildren = relation('C.b', 'many-to-one', 'B.cs', removing);

const plain = mappingOf(children());
const required = mappingOf(children({ required: true }));
const orphans = mappingOf(children(orphaning));
const cascading = mappingOf(children(removing), grandchildren);
const links = mappingOf(relation('A.bs', 'many-to-many', 'B.as'));
const ring = mappingOf(relation('A.next', 'many-to-one', 'A', { owner: { cascade: ['persist', 'remove'] } }));

const family = ['a1', 'b1 a_id=a1'];
const generations = [...family, 'c1 b_id=b1'];
const linked = ['a1', 'b1', 'a_bs a_id=a1 b_id=b1'];
const cycle = ['a1 next_id=a2', 'a2 next_id=a1'];
const insertCycle = 'new a1; new a2 next=a1; set a1 next a2; persist a1; flush';
const dropChild = 'load a1 bs; drop a1 bs b1; set b1 a null';

type Elsewhere = 'no-rollback' | keyof typeof unseenInRows | keyof typeof catalogueExamples;

const examples: Record<Exclude<Fault, Elsewhere>, Example> = {
  ...contextExamples,
  'inserts-unsorted': [
    required,
    [],
    'new a1; new b1 a=a1; persist b1; persist a1; flush',
    family,
    'database',
  ],
  'deletes-unsorted': [required, family, 'load a1 bs; remove b1; remove a1; flush', [], 'database'],
  'deletes-last': [
    plain,
    ['r1 code=x'],
    'load r1; remove r1; new r2 code=x; persist r2; flush',
    ['r2 code=x'],
    'database',
  ],
  'deletes-first': [
    mappingOf(children({ onDelete: 'cascade' })),
    [...family, 'a2'],
    'load b1 a; load a2; set b1 a a2; remove a1; flush',
    ['a2', 'b1 a_id=a2'],
    ['a2'],
  ],
  'insert-cycle-unbroken': [ring, [], insertCycle, cycle, 'database'],
  'delete-cycle-unbroken': [ring, cycle, 'load a1; remove a1; flush', [], 'database'],
  'unique-swap-unbroken': [
    plain,
    ['a1 code=x', 'a2 code=y'],
    'load a1; load a2; set a1 code y; set a2 code x; flush',
    ['a1 code=y', 'a2 code=x'],
    'database',
  ],
  'deferred-column-forgotten': [ring, [], insertCycle, cycle, ['a1', 'a2 next_id=a1']],
  'owner-leaves-link-rows': [links, linked, 'load a1; remove a1; flush', ['b1'], 'database'],
  'collection-orphan-kept': [orphans, family, `${dropChild}; flush`, ['a1'], ['a1', 'b1']],
  'one-to-one-orphan-kept': [
    mappingOf(relation('B.a', 'one-to-one', 'A', { owner: { orphanRemoval: true } })),
    family,
    'load b1; set b1 a null; flush',
    ['b1'],
    ['a1', 'b1'],
  ],
  'orphan-of-removed-holder-kept': [orphans, family, `${dropChild}; remove a1; flush`, [], ['b1']],
  'orphan-not-cascaded': [
    mappingOf(children(orphaning), grandchildren),
    generations,
    `${dropChild}; flush`,
    ['a1'],
    'database',
  ],
  'orphan-removal-implies-no-cascade': [orphans, family, 'load a1; remove a1; flush', [], 'database'],
  'remove-cascade-removes-orphans': [cascading, family, `${dropChild}; flush`, ['a1', 'b1'], ['a1']],
  'assign-forgets-old-members': [links, linked, 'load a1; assign a1 bs; flush', ['a1', 'b1'], linked],
  'no-persist-cascade-at-flush': [
    ring,
    ['a1'],
    'load a1; new a2; set a1 next a2; flush',
    ['a1 next_id=a2', 'a2'],
    'orm',
  ],
  'persist-always-cascades': [plain, [], 'new a1; new b1 a=a1; persist b1; flush', 'orm', family],
  'removed-not-revived': [plain, ['a1'], 'load a1; remove a1; persist a1; flush', ['a1'], []],
  'remove-cascades-one-level': [cascading, generations, 'load a1; remove a1; flush', [], 'database'],
  'remove-of-new-not-cascaded': [ring, ['a1'], 'load a1; new a2 next=a1; remove a2; flush', [], ['a1']],
  'new-target-stored-as-null': [plain, [], 'new a1; new b1 a=a1; persist b1; flush', 'orm', ['b1']],
  'inverse-side-unchecked': [plain, ['a1'], 'load a1; new b1; add a1 bs b1; flush', 'orm', ['a1']],
  'inverse-side-vetoes': [
    plain,
    ['a1', 'b1'],
    'load a1 bs; load b1; set b1 a a1; flush',
    family,
    ['a1', 'b1'],
  ],
  'both-sides-insert-link': [
    links,
    ['a1', 'b1'],
    'load a1; load b1; add a1 bs b1; add b1 as a1; flush',
    linked,
    'database',
  ],
  'shared-target-inserted-twice': [
    plain,
    [],
    'new a1; new b1 a=a1; new b2 a=a1; persist a1; persist b1; persist b2; flush',
    [...family, 'b2 a_id=a1'],
    'database',
  ],
  'shared-member-linked-once': [
    links,
    ['a1', 'b1', 'a2'],
    'load a1; load a2; load b1; add a1 bs b1; add a2 bs b1; flush',
    [...linked, 'a2', 'a_bs a_id=a2 b_id=b1'],
    [...linked, 'a2'],
  ],
  'remove-skips-unloaded': [cascading, family, 'load a1; remove a1; flush', [], 'database'],
  'collection-loads-one-row': [
    orphans,
    [...family, 'b2 a_id=a1'],
    'load a1 bs; clear a1 bs; flush',
    ['a1'],
    ['a1', 'b2 a_id=a1'],
  ],
  'load-overwrites-changes': [plain, ['a1'], 'load a1; set a1 note x; load a1; flush', ['a1 note=x'], ['a1']],
  'reference-changes-lost': [plain, ['a1'], 'reference a1; set a1 note x; flush', ['a1 note=x'], ['a1']],
  'unloaded-clear-ignored': [links, linked, 'load a1; clear a1 bs; flush', ['a1', 'b1'], linked],
  'stale-field-snapshot': [
    plain,
    ['a1'],
    'load a1; set a1 note x; flush; set a1 note null; flush',
    ['a1'],
    ['a1 note=x'],
  ],
  'stale-collection-snapshot': [
    links,
    ['a1', 'b1'],
    'load a1; load b1; add a1 bs b1; flush; flush',
    linked,
    'database',
  ],
  'insert-repeated': [plain, [], 'new a1; persist a1; flush; flush', ['a1'], 'database'],
  'persist-cycle-overflows': [ring, [], insertCycle, cycle, 'runtime'],
  'remove-cycle-overflows': [ring, cycle, 'load a1; remove a1; flush', [], 'runtime'],
  'null-to-one-crashes': [plain, family, 'load b1; set b1 a null; flush', ['a1', 'b1'], 'runtime'],
  'update-hits-every-row': [
    plain,
    ['a1', 'a2'],
    'load a1; set a1 note x; flush',
    ['a1 note=x', 'a2'],
    ['a1 note=x', 'a2 note=x'],
  ],
  'update-nulls-unloaded': [
    plain,
    family,
    'load b1; set b1 note x; flush',
    ['a1', 'b1 note=x a_id=a1'],
    ['a1', 'b1 note=x'],
  ],
  'unlink-hits-every-owner': [
    links,
    [...linked, 'a2', 'a_bs a_id=a2 b_id=b1'],
    'load a2 bs; drop a2 bs b1; flush',
    [...linked, 'a2'],
    ['a1', 'a2', 'b1'],
  ],
};

test.each(Object.keys(examples) as (keyof typeof examples)[])('%s changes the outcome', async (fault) => {
  const [mapping, given, steps, correct, faulty] = examples[fault];
  expectOutcome(await playCase({ mapping, given, steps }), correct);
  expectOutcome(await playCase({ mapping, given, steps }, fault), faulty);
});

test.each(Object.keys(unseenInRows) as (keyof typeof unseenInRows)[])(
  '%s shows, but not in the rows',
  async (fault) => {
    const [played, correct, faulty] = unseenInRows[fault];
    const expected = await playCase(played);
    expect(expected).toMatchObject(correct);
    expect(expected).not.toMatchObject(faulty);
    expect(await playCase(played, fault)).toMatchObject({ ...faulty, rows: expected.rows });
  },
);

const catalogue = readCatalogue();

async function playNamed(name: string, fault?: Fault): Promise<[verdict: string, short: string]> {
  const behaviour = catalogue.find(({ id }) => name.startsWith(`${id}/`));
  const { scenario } = behaviour.cases.find((one) => one.scenario.name === name);
  const lane = await Lane.open(memoryTarget(fault));
  onTestFinished(() => lane.close());
  const { judgement, trace } = await lane.trial(scenario);
  return [judgement.verdict, shortAnswer(trace, scenario, behaviour)];
}

test.each(Object.keys(catalogueExamples) as (keyof typeof catalogueExamples)[])(
  '%s changes the answer to a named behaviour',
  async (fault) => {
    const [name, correct, faulty, verdict = 'violation'] = catalogueExamples[fault];
    expect(await playNamed(name)).toEqual(['conforms', correct]);
    expect(await playNamed(name, fault)).toEqual([verdict, faulty]);
  },
);

test('a needless update that only the second flush sends shows in the short answer', async () => {
  const fault = 'second-flush-rewrites';
  expect(await playNamed('commit-has-no-flush/field', fault)).toEqual([
    'violation',
    'stores it, then writes again',
  ]);
  expect(await playNamed('value-is-left-as-it-is/equal-time', fault)).toEqual([
    'violation',
    'updates needlessly',
  ]);
});

test('no-rollback leaves the rows of a failed flush behind', async () => {
  const failing = { mapping: plain, steps: 'new a1; new r1; persist a1; persist r1; flush' };
  expect(await playCase(failing)).toMatchObject({ failure: { origin: 'database' }, rows: [] });
  expect(await playCase(failing, 'no-rollback')).toMatchObject({
    failure: { origin: 'database' },
    rows: ['a1'],
  });
});

test('every fault has an example', () => {
  const shown = Object.keys({ ...examples, ...unseenInRows, ...catalogueExamples });
  expect([...shown, 'no-rollback'].sort()).toEqual(Object.keys(FAULTS).sort());
});
