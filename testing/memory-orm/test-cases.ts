/** For the tests beside it: a short notation for cases, and a stand-in for the runner that plays one. */
import type { Played, WorkerStep } from '../../adapters/worker/protocol.js';
import type { Mapping, RelationSpec, Values } from '../../scenario/format.js';
import { layoutOf } from '../../scenario/layout-of.js';
import { schemaOf } from '../../scenario/storage/schema.js';
import { memoryServer } from './database/database.js';
import type { Fault } from './faults.js';
import { entityOf, RowNotation } from './test-rows.js';
import { memoryWorker } from './worker.js';

/** An object's name gives its entity and key: `a1` is the A with key 1, and `k12` has the composite key 1, 2. */
export interface Case {
  mapping: Mapping;
  /** Row by row, as `b1 a_id=a1 code=x` or, for a link row, `a_bs a_id=a1 b_id=b1`. */
  given?: string[];
  /** Steps divided by semicolons, as `load a1 bs; set b1 a null; flush`. `flush open` does not commit. */
  steps: string;
}

export interface Result extends Played {
  /** In the notation of `given`, without null columns. */
  rows: string[];
  /** The audit, as `insert a`. */
  writes: string[];
}

type End = Omit<RelationSpec['owner'], 'entity' | 'property'>;
type Options = Omit<RelationSpec, 'kind' | 'owner' | 'inverse'> & { owner?: End; inverse?: End };

/** The ends are written as `B.a` and `A.bs`, or as `A` for an inverse side without a property. */
export function relation(
  owner: string,
  kind: RelationSpec['kind'],
  inverse: string,
  options: Options = {},
): RelationSpec {
  const [entity = '', property = ''] = owner.split('.');
  const [target = '', opposite] = inverse.split('.');
  return {
    ...options,
    kind,
    owner: { entity, property, ...options.owner },
    inverse: { entity: target, property: opposite, ...options.inverse },
  };
}

/** A, B and C have assigned keys and G a generated one. R's code is required. */
export function mappingOf(...relations: RelationSpec[]): Mapping {
  return mappingWith({}, ...relations);
}

/** The same, with further entities or other ones. */
export function mappingWith(entities: Mapping['entities'], ...relations: RelationSpec[]): Mapping {
  const fields = { note: {}, code: { unique: true } };
  const R = { fields: { code: { unique: true, required: true } } };
  const G = { key: 'generated' as const, fields };
  return { entities: { A: { fields }, B: { fields }, C: { fields }, G, R, ...entities }, relations };
}

export async function playCase({ mapping, given = [], steps }: Case, fault?: Fault): Promise<Result> {
  const layout = layoutOf(mapping);
  const schema = schemaOf(layout, { linkRowsCascade: false });
  const notation = new RowNotation(layout, schema, given);
  const server = memoryServer();
  try {
    const store = await server.createStore();
    await store.define(schema);
    await store.fill(notation.rows());
    const worker = memoryWorker(store.connection, fault);
    await worker.map(layout);
    const played = await worker.play(
      steps.split(';').map((text) => stepOf(text, notation)),
      true,
    );
    const { rows, writes } = await store.read();
    return { ...played, rows: notation.lines(rows), writes: writes.map(({ op, table }) => `${op} ${table}`) };
  } finally {
    await server.stop();
  }
}

function stepOf(text: string, notation: RowNotation): WorkerStep {
  const [op, object = '', ...words] = text.trim().split(' ');
  const [property = '', ...members] = words;
  const [member = '', to = ''] = members;
  const entity = entityOf(object);
  switch (op) {
    case 'new': {
      const values: Values = Object.fromEntries(words.map((word) => word.split('=')));
      return { op, object, entity, key: notation.keyOf(object), values };
    }
    case 'load':
      return { op, object, entity, key: notation.keyOf(object), with: words };
    case 'reference':
      return { op, object, entity, key: notation.keyOf(object) };
    case 'query':
      return { op, entity, with: words };
    case 'persist':
    case 'remove':
    case 'merge':
    case 'detach':
    case 'refresh':
    case 'inspect':
      return { op, object };
    case 'alias':
      return { op, object, as: property };
    case 'set':
      return { op, object, property, value: member === 'null' ? null : member };
    case 'add':
    case 'drop':
      return { op, object, property, member };
    case 'edit':
      return { op, object, property, member, to };
    case 'clear':
      return { op, object, property };
    case 'replace':
    case 'assign':
      return { op, object, property, members };
    case 'share':
      return { op, object, property, from: member, fromProperty: property };
    case 'iterate':
      return { op, object, property, each: 'drop' };
    case 'flush':
      return { op, commit: object !== 'open' };
    case 'end':
      return { op, rollback: object === 'rollback' };
    case 'begin':
    case 'rollback':
    case 'reopen':
      return { op };
    default:
      throw new Error(`not a step: ${text}`);
  }
}
