/** Keys, hierarchies, values and entity states, each with what every provider must make of it. */
import { expect } from 'vitest';
import type { EntitySpec, Given, Mapping } from '../../../../scenario/format.js';
import type { DirectRow, Key, WorkerStep } from '../../../worker/protocol.js';

interface Example {
  name: string;
  mapping: Mapping;
  given: Given;
  steps: WorkerStep[];
  /** Matched against the reply, with `rows` and `failedAt`. */
  expected: object;
  runsOn?(orm: string, database: string): boolean;
}

const flush: WorkerStep = { op: 'flush' };
const openFlush: WorkerStep = { op: 'flush', commit: false };
const reopen: WorkerStep = { op: 'reopen' };

function load(object: string, entity: string, key: Key | null, ...paths: string[]): WorkerStep {
  return { op: 'load', object, entity, key, with: paths };
}

function store(object: string, entity: string, key: Key | null, values = {}): WorkerStep[] {
  return [
    { op: 'new', object, entity, key, values },
    { op: 'persist', object },
  ];
}

function note(object: string, value: string): WorkerStep {
  return { op: 'set', object, property: 'note', value };
}

const KEYS: Example[] = [
  {
    name: 'derives a nested key from a composite one and a counted UUID',
    mapping: {
      entities: {
        Dish: { key: 'composite' },
        Herb: { key: 'uuid' },
        Pinch: { key: { derivedFrom: ['dish', 'herb'] } },
        Memo: { key: { derivedFrom: ['pinch'] }, version: true, fields: { note: {} } },
      },
      relations: [
        { kind: 'many-to-one', owner: { entity: 'Pinch', property: 'dish' }, inverse: { entity: 'Dish' } },
        { kind: 'many-to-one', owner: { entity: 'Pinch', property: 'herb' }, inverse: { entity: 'Herb' } },
        { kind: 'one-to-one', owner: { entity: 'Memo', property: 'pinch' }, inverse: { entity: 'Pinch' } },
      ],
    },
    given: {},
    steps: [
      ...store('d', 'Dish', [0, 2]),
      ...store('h', 'Herb', null),
      ...store('p', 'Pinch', null, { dish: 'd', herb: 'h' }),
      ...store('m', 'Memo', null, { pinch: 'p' }),
      flush,
      reopen,
      load('m', 'Memo', [0, 2, '00000000-0000-4000-9000-000000000001'], 'pinch.dish'),
      note('m', 'x'),
      flush,
    ],
    expected: { sightings: [{ members: ['p'] }, { members: ['d'] }], rows: { memo: [{ note: 'x' }] } },
  },
  {
    name: 'draws on a sequence, and commits neither at an open flush nor at a query',
    mapping: { entities: { Order: { key: 'sequence' } } },
    given: {},
    steps: [
      ...store('a', 'Order', null),
      openFlush,
      load('a', 'Order', null),
      ...store('b', 'Order', null),
      { op: 'query', entity: 'Order' },
      { op: 'rollback' },
      ...store('c', 'Order', null),
      flush,
    ],
    expected: { sightings: [{ object: '', members: ['a', 'b'] }], rows: { order: [{ label: 'c' }] } },
    runsOn: (_, database) => !['sqlite', 'mysql'].includes(database),
  },
  {
    name: 'leaves nothing behind when a deferred key fails the commit',
    mapping: {
      entities: { Tray: {}, Cup: {} },
      relations: [
        {
          kind: 'many-to-one',
          owner: { entity: 'Cup', property: 'tray' },
          inverse: { entity: 'Tray' },
          deferred: true,
        },
      ],
    },
    given: { t: { entity: 'Tray' }, c: { entity: 'Cup', values: { tray: 't' } } },
    steps: [load('t', 'Tray', 1), { op: 'remove', object: 't' }, openFlush, flush],
    expected: { failedAt: 3, rows: { tray: [{ label: 't' }] } },
    runsOn: (_, database) => !['mariadb', 'mysql'].includes(database),
  },
];

function collectionsOf(of: 'text' | 'embeddable'): EntitySpec {
  const kinds = ['bag', 'set', 'list', 'map'] as const;
  return { collections: Object.fromEntries(kinds.map((kind) => [kind, { kind, of }])) };
}

/** Four examples share it, since each mapping costs a compilation and a start of the provider. */
const KITCHEN: Mapping = {
  entities: {
    Cup: {},
    Mug: { extends: 'Cup', inheritance: 'single-table', fields: { note: {} } },
    Pot: {},
    Wok: { extends: 'Pot', inheritance: 'joined', fields: { note: {} } },
    Lid: {},
    Dish: collectionsOf('text'),
    Bowl: collectionsOf('embeddable'),
  },
  relations: [
    { kind: 'many-to-one', owner: { entity: 'Lid', property: 'cup' }, inverse: { entity: 'Cup' } },
    { kind: 'many-to-one', owner: { entity: 'Lid', property: 'pot' }, inverse: { entity: 'Pot' } },
  ],
};

const HIERARCHIES = (
  [
    ['single-table', 'cup', 'Mug'],
    ['joined', 'pot', 'Wok'],
  ] as const
).map(
  ([inheritance, base, subtype]): Example => ({
    name: `reaches a subtype's field through a relation to its ${inheritance} base`,
    mapping: KITCHEN,
    given: { m: { entity: subtype }, l: { entity: 'Lid', values: { [base]: 'm' } } },
    steps: [load('l', 'Lid', 1, base), note('m', 'x'), ...store('n', subtype, 2), flush],
    expected: { rows: { [base]: [{ dtype: subtype, note: 'x' }, { dtype: subtype }] } },
  }),
);

const VALUES = (
  [
    ['text', 'Dish'],
    ['embeddable', 'Bowl'],
  ] as const
).map(
  ([of, entity]): Example => ({
    name: `edits each kind of collection of ${of}`,
    mapping: KITCHEN,
    given: {},
    steps: [
      ...store('d', entity, 1, { bag: ['a', 'b'], set: ['a', 'a'], list: ['b', 'a'], map: ['k=a', 'l=b'] }),
      { op: 'add', object: 'd', property: 'bag', member: 'a' },
      { op: 'edit', object: 'd', property: 'set', member: 'a', to: 'c' },
      { op: 'edit', object: 'd', property: 'list', member: 'b', to: 'c' },
      { op: 'edit', object: 'd', property: 'map', member: 'k=a', to: 'k=c' },
      { op: 'drop', object: 'd', property: 'map', member: 'l=b' },
      flush,
    ],
    expected: {
      rows: {
        [entity.toLowerCase()]: [{ bag: '["a","a","b"]', set: '["c"]', list: '["c","a"]', map: '["k=c"]' }],
      },
    },
  }),
);

function trays(listener: boolean): Pick<Example, 'mapping' | 'given'> {
  return {
    mapping: {
      entities: {
        Tray: { fields: { note: {} }, callbacks: [{ on: 'pre-persist', do: 'add-child', property: 'cups' }] },
        Cup: { key: 'generated' },
      },
      relations: [
        {
          kind: 'many-to-one',
          owner: { entity: 'Cup', property: 'tray' },
          inverse: { entity: 'Tray', property: 'cups', cascade: ['persist'], collection: 'set', listener },
        },
      ],
    },
    given: { t: { entity: 'Tray', values: { note: 'a' } }, c: { entity: 'Cup', values: { tray: 't' } } },
  };
}

const TRAYS = trays(false);

const STATES: Example[] = [
  {
    name: 'inspects without loading',
    ...TRAYS,
    steps: [load('t', 'Tray', 1), { op: 'inspect', object: 't' }, reopen],
    expected: {
      sightings: [{ property: 'note', members: ['a'] }],
      sql: expect.not.arrayContaining([expect.stringMatching(/from .cup/i)]),
    },
  },
  {
    name: 'refreshes, and merges a detached copy that an alias holds',
    ...TRAYS,
    steps: [
      load('t', 'Tray', 1),
      { op: 'alias', object: 't', as: 'old' },
      { op: 'detach', object: 't' },
      note('old', 'b'),
      load('t', 'Tray', 1),
      note('t', 'c'),
      { op: 'refresh', object: 't' },
      { op: 'inspect', object: 't' },
      { op: 'merge', object: 'old' },
      flush,
    ],
    expected: {
      sightings: expect.arrayContaining([{ step: 7, object: 't', property: 'note', members: ['a'] }]),
      rows: { tray: [{ note: 'b' }] },
    },
  },
  {
    name: 'adds a child in a callback',
    ...TRAYS,
    steps: [...store('u', 'Tray', 2), flush],
    expected: { rows: { cup: [{ label: 'c' }, { label: 'uChild', tray_id: 'u' }] } },
  },
  {
    name: 'notes what a collection listener is told',
    ...trays(true),
    steps: [load('t', 'Tray', 1, 'cups'), { op: 'clear', object: 't', property: 'cups' }, flush],
    expected: { notes: ['before update: c', expect.stringMatching(/^after update/)] },
    runsOn: (orm) => orm === 'hibernate',
  },
];

function row(object: string, key: Key | null, values = {}): DirectRow {
  return { object, entity: 'Shop', key, values, links: {} };
}

const TYPES: Example[] = [
  {
    name: 'stores typed and embedded values, and updates and deletes directly',
    mapping: {
      entities: {
        Shop: {
          key: 'text',
          fields: {
            price: { type: 'decimal' },
            opened: { type: 'date' },
            colour: { type: 'enum', in: 'front.door' },
          },
        },
      },
    },
    given: { s: { entity: 'Shop', values: { opened: '2024-02-29' } }, t: { entity: 'Shop' } },
    steps: [
      load('s', 'Shop', 'k1'),
      { op: 'embed', object: 's', property: 'front', values: { colour: 'red' } },
      { op: 'inspect', object: 's' },
      flush,
      { op: 'update', entity: 'Shop', rows: [row('s', 'k1', { price: '1.5' })] },
      { op: 'delete', entity: 'Shop', rows: [row('t', '02')] },
    ],
    expected: {
      sightings: expect.arrayContaining([
        { step: 2, object: 's', property: 'opened', members: ['2024-02-29'] },
      ]),
      rows: { shop: [{ label: 's', price: '1.5', opened: '2024-02-29', colour: 'red' }] },
    },
    runsOn: (_, database) => database === 'postgres',
  },
  {
    name: 'edits values in place, and upserts by a converted key',
    mapping: {
      entities: {
        Shop: {
          key: 'converted',
          fields: { details: { type: 'json' }, marks: { array: true }, ticket: { type: 'converted' } },
        },
      },
    },
    given: { s: { entity: 'Shop', values: { details: '{"a":[1]}', marks: '["a"]', ticket: 'a' } } },
    steps: [
      load('s', 'Shop', '<k1>'),
      { op: 'mutate', object: 's', property: 'details', at: ['a', 1], value: null },
      { op: 'mutate', object: 's', property: 'marks', at: [0] },
      { op: 'mutate', object: 's', property: 'ticket', value: 'b' },
      flush,
      { op: 'upsert', entity: 'Shop', rows: [row('t', '<k2>', { ticket: 'c' })] },
    ],
    expected: {
      rows: {
        shop: [
          { label: 's', details: '{"a":[1,null]}', marks: '[]', ticket: 'b' },
          { label: 't', ticket: 'c' },
        ],
      },
    },
    runsOn: (orm, database) => orm === 'hibernate' && database === 'sqlite',
  },
];

const OPTIONS: Example[] = [
  {
    name: 'runs hooks through accessors, and refuses an edit that a second writer has overtaken',
    mapping: {
      entities: { Cup: { version: true, fields: { note: {}, edited: { hook: 'update' } } } },
      settings: ['batched', 'property-access'],
    },
    given: { c: { entity: 'Cup' } },
    steps: [
      load('c', 'Cup', 1),
      note('c', 'x'),
      { op: 'flush', implicit: true },
      { op: 'interfere', row: 'c', values: {}, sql: 'update cup set version = version + 1' },
      note('c', 'y'),
      flush,
    ],
    expected: { failedAt: 5, rows: { cup: [{ note: 'x', edited: 'updated' }] } },
    runsOn: (_, database) => database === 'postgres',
  },
  {
    name: 'stores a default and a generated column',
    mapping: {
      entities: {
        Cup: {
          fields: {
            note: {},
            status: { default: 'fresh' },
            headline: { generatedFrom: 'note' },
          },
        },
      },
      settings: ['second-level-cache'],
    },
    given: {},
    steps: [...store('c', 'Cup', 1, { note: 'x' }), flush],
    expected: { rows: { cup: [{ status: 'fresh', headline: 'x!' }] } },
    runsOn: (orm, database) => orm === 'hibernate' && database === 'sqlite',
  },
  {
    name: 'leaves a lazy field unloaded, and validates what it writes',
    mapping: { entities: { Cup: { fields: { note: {}, story: { lazy: true } } } }, settings: ['validated'] },
    given: { c: { entity: 'Cup', values: { note: 'a', story: 'b' } } },
    steps: [
      load('c', 'Cup', 1),
      note('c', 'x'),
      flush,
      { op: 'inspect', object: 'c' },
      note('c', 'x'.repeat(1_000_001)),
      flush,
    ],
    expected: { failedAt: 5, sightings: [{ property: 'note' }], rows: { cup: [{ note: 'x', story: 'b' }] } },
    runsOn: (orm, database) => orm === 'hibernate' && database === 'sqlite',
  },
];

export const EXAMPLES = [...KEYS, ...HIERARCHIES, ...VALUES, ...STATES, ...TYPES, ...OPTIONS];
