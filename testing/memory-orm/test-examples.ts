/** For the tests of the faults: the examples about entity states, transactions, keys and collections. */
import { expect } from 'vitest';
import type { Container, Mapping } from '../../scenario/format.js';
import type { Fault } from './faults.js';
import { type Case, mappingOf, mappingWith, type Result, relation } from './test-cases.js';

/** The committed rows, or who raised the failure. */
type Outcome = string[] | 'database' | 'orm' | 'runtime';
export type Example = [mapping: Mapping, given: string[], steps: string, correct: Outcome, faulty: Outcome];

export function expectOutcome({ failure, rows }: Result, outcome: Outcome): void {
  expect(failure?.origin ?? rows.toSorted()).toEqual(Array.isArray(outcome) ? outcome.toSorted() : outcome);
}

const children = (options: Parameters<typeof relation>[3] = {}) =>
  relation('B.a', 'many-to-one', 'A.bs', options);
const tags = (kind: Container) => mappingWith({ A: { collections: { tags: { kind } } } });

const plain = mappingOf(children());
const cascading = mappingOf(children({ inverse: { cascade: ['merge', 'detach', 'refresh'] } }));
const versioned = mappingWith({ A: { version: true, fields: { note: {} } } });
const joined = mappingWith({ S: { extends: 'A', inheritance: 'joined' } });

const family = ['a1', 'b1 a_id=a1'];
const editedFamily = ['a1', 'b1 note=x a_id=a1'];
const noted = ['a1 note=x'];
const edit = 'load a1; set a1 note x';
const editChild = 'load a1 bs; set b1 note x';
const tag = 'a_tags a_id=a1 element=x';

export const contextExamples = {
  'merge-skips-fields': [plain, ['a1'], `${edit}; reopen; merge a1; flush`, noted, ['a1']],
  'merge-not-cascaded': [cascading, family, `${editChild}; reopen; merge a1; flush`, editedFamily, family],
  'merge-clears-unloaded': [plain, family, 'load b1; reopen; merge b1; flush', family, ['a1', 'b1']],
  'detach-keeps-writing': [plain, ['a1'], 'load a1; detach a1; set a1 note x; flush', ['a1'], noted],
  'detach-not-cascaded': [
    cascading,
    family,
    'load a1 bs; detach a1; set b1 note x; flush',
    family,
    editedFamily,
  ],
  'refresh-keeps-edits': [plain, ['a1'], `${edit}; refresh a1; flush`, ['a1'], noted],
  'refresh-not-cascaded': [cascading, family, `${editChild}; refresh a1; flush`, family, editedFamily],
  'detached-target-stored-as-null': [
    plain,
    ['a1'],
    'load a1; detach a1; new b1 a=a1; persist b1; flush',
    family,
    ['a1', 'b1'],
  ],
  'persist-ignores-detached': [plain, ['a1'], 'load a1; detach a1; persist a1; flush', 'orm', ['a1']],
  'version-not-raised': [
    versioned,
    ['a1'],
    `${edit}; flush`,
    ['a1 version=2 note=x'],
    ['a1 version=1 note=x'],
  ],
  'stale-version-merged': [
    versioned,
    ['a1'],
    `load a1; alias a1 old; reopen; ${edit}; flush; merge old; flush`,
    'orm',
    ['a1 version=3'],
  ],
  'closed-field-written': [
    mappingWith({ A: { fields: { note: { updatable: false } } } }),
    ['a1'],
    `${edit}; flush`,
    ['a1'],
    noted,
  ],
  'read-only-entity-written': [
    mappingWith({ A: { readOnly: true, fields: { note: {} } } }),
    ['a1'],
    `${edit}; flush`,
    ['a1'],
    noted,
  ],
  'read-only-relation-written': [
    mappingOf(relation('B.a', 'many-to-one', 'A', { readOnly: true })),
    family,
    'load b1; set b1 a null; flush',
    family,
    ['a1', 'b1'],
  ],
  'composite-key-matches-first-part': [
    mappingWith({ K: { key: 'composite' } }),
    ['k11', 'k12'],
    'load k11; remove k11; flush',
    ['k12'],
    [],
  ],
  'key-zero-is-new': [plain, ['a0'], 'load a0; set a0 note x; flush', ['a0 note=x'], 'database'],
  'derived-key-swapped': [
    mappingWith(
      { D: { key: { derivedFrom: ['from', 'to'] } } },
      relation('D.from', 'many-to-one', 'A'),
      relation('D.to', 'many-to-one', 'A'),
    ),
    ['a1', 'a2'],
    'load a1; load a2; new d1 from=a1 to=a2; persist d1; flush',
    ['a1', 'a2', 'd1 from_id=a1 to_id=a2'],
    ['a1', 'a2', 'd1 from_id=a2 to_id=a1'],
  ],
  'sequence-value-reused': [
    mappingWith({ Q: { key: 'sequence' } }),
    [],
    'new q1; new q2; persist q1; persist q2; flush',
    ['q1', 'q2'],
    'database',
  ],
  'subtype-row-kept': [joined, ['s1'], 'load s1; remove s1; flush', [], ['s1 dtype=S', 's id=s1']],
  'discriminator-of-base': [
    mappingWith({ S: { extends: 'A' } }),
    [],
    'new s1; persist s1; flush',
    ['s1 dtype=S'],
    ['s1 dtype=A'],
  ],
  'list-order-not-stored': [
    mappingOf(relation('A.bs', 'many-to-many', 'B', { owner: { collection: 'list' } })),
    ['a1', 'b1', 'b2'],
    'load a1; load b1; load b2; replace a1 bs b2 b1; flush',
    ['a1', 'b1', 'b2', 'a_bs a_id=a1 b_id=b2 pos=0', 'a_bs a_id=a1 b_id=b1 pos=1'],
    ['a1', 'b1', 'b2', 'a_bs a_id=a1 b_id=b1 pos=0', 'a_bs a_id=a1 b_id=b2 pos=1'],
  ],
  'bag-loses-duplicates': [
    tags('bag'),
    ['a1', tag],
    'load a1; add a1 tags x; flush',
    ['a1', tag, tag],
    ['a1', tag],
  ],
  'map-edit-lost': [
    tags('map'),
    ['a1', 'a_tags a_id=a1 map_key=k element=x'],
    'load a1; add a1 tags k=y; flush',
    ['a1', 'a_tags a_id=a1 map_key=k element=y'],
    ['a1', 'a_tags a_id=a1 map_key=k element=x'],
  ],
  'owner-leaves-value-rows': [tags('set'), ['a1', tag], 'load a1; remove a1; flush', [], 'database'],
  'outcome-depends-on-load-order': [
    mappingOf(children({ inverse: { orphanRemoval: true, cascade: ['persist'] } })),
    [...family, 'a2'],
    'load a2 bs; load a1 bs; drop a1 bs b1; add a2 bs b1; set b1 a a2; flush',
    ['a1', 'a2', 'b1 a_id=a2'],
    ['a1', 'a2'],
  ],
  'open-flush-commits': [plain, ['a1'], `${edit}; flush open; rollback`, ['a1'], noted],
  'rollback-commits': [plain, ['a1'], `${edit}; flush open; rollback`, ['a1'], noted],
  'block-rollback-ignored': [
    plain,
    ['a1'],
    `${edit}; begin; set a1 note y; flush open; end rollback; flush`,
    noted,
    ['a1 note=y'],
  ],
} satisfies Partial<Record<Fault, Example>>;

const seen = (...sightings: object[]) => ({ sightings });
const bare = (options: Parameters<typeof children>[0] = {}) => mappingWith({ A: {} }, children(options));

/** Each is a case, with a part of its correct result and a part of its faulty one. */
export const unseenInRows = {
  'eager-end-left-lazy': [
    { mapping: bare({ inverse: { fetch: 'eager' } }), given: family, steps: 'load a1; inspect a1' },
    seen({ property: 'bs', members: ['b1'] }),
    seen(),
  ],
  'query-skips-flush': [
    { mapping: plain, steps: 'new a1; persist a1; query A' },
    seen({ object: '', property: 'A', members: ['a1'] }),
    seen({ members: [] }),
  ],
  'two-objects-a-row': [
    { mapping: plain, given: family, steps: 'load b1; load a1 bs' },
    seen({ members: ['b1'] }),
    seen({ members: ['b1'], twins: ['b1'] }),
  ],
  'flush-empties-collections': [
    { mapping: bare(), given: family, steps: 'load a1 bs; flush; inspect a1; flush' },
    seen({ members: ['b1'] }, { members: ['b1'] }),
    seen({ members: ['b1'] }, { members: [] }),
  ],
  'second-flush-rewrites': [
    { mapping: plain, given: ['a1'], steps: `${edit}; flush; flush` },
    { writes: ['update a'] },
    { writes: ['update a', 'update a'] },
  ],
} satisfies Partial<Record<Fault, [Case, object, object]>>;
