/** What a provider's own settings do. They come with a mapping here, so one JVM serves with and without them. */
import { expect, test } from 'vitest';
import { isKnown } from '../../../../runner/targets/unknown-settings.js';
import type { Given, Mapping } from '../../../../scenario/format.js';
import { keysOf } from '../../../../scenario/storage/keys.js';
import type { Rows } from '../../../../scenario/storage/rows.js';
import { flush, lookupsIn, set } from '../../../../testing/worker-steps.js';
import type { Played, WorkerStep } from '../../../worker/protocol.js';
import type { Worker } from '../../../worker/worker.js';

type Properties = Record<string, string>;

export interface Setup {
  mapping: Mapping;
  given: Given;
  /** Further properties of the persistence unit. */
  properties?: Properties;
}

interface Subject {
  orm: string;
  version: string;
  worker(): Worker;
  attempt(steps: WorkerStep[], on: Setup): Promise<Played & { rows: Rows }>;
  /** Expects no failure. */
  play: Subject['attempt'];
}

type Play = (steps: WorkerStep[], properties?: Properties) => ReturnType<Subject['play']>;

/** A worker lists the names that it knows only if it is given a setting, and these change nothing. */
export const TYPOS: Record<string, Properties> = {
  hibernate: { 'hibernate.order_insert': 'true' },
  eclipselink: { 'eclipselink.weavng.lazy': 'true' },
  openjpa: { 'openjpa.jdbc.DBDictionry': 'postgres' },
};

const ENHANCED = {
  'hibernate.enhancer.enableLazyInitialization': 'true',
  'hibernate.enhancer.enableDirtyTracking': 'true',
  'hibernate.enhancer.enableAssociationManagement': 'true',
  'hibernate.order_updates': 'true',
};
const UNWOVEN = { 'eclipselink.id-validation': 'ZERO', 'eclipselink.weaving': 'false' };
const NO_STATE_MANAGER = { 'openjpa.DetachState': 'loaded(DetachedStateManager=false)' };

const NAMES: Record<string, string[]> = {
  hibernate: [
    ...Object.keys(ENHANCED),
    'hibernate.order_inserts',
    'hibernate.connection.x',
    'org.hibernate.flushMode',
  ],
  eclipselink: [...Object.keys(UNWOVEN), 'eclipselink.weaving.lazy', 'eclipselink.logging.level.sql'],
  openjpa: [
    ...Object.keys(NO_STATE_MANAGER),
    'openjpa.jdbc.DBDictionary',
    'openjpa.jdbc.UpdateManager',
    'jakarta.persistence.lock.timeout',
  ],
};

const mapping: Mapping = {
  entities: { Cup: { fields: { name: {} } }, Lid: {} },
  relations: [
    {
      kind: 'one-to-one',
      owner: { entity: 'Lid', property: 'cup' },
      inverse: { entity: 'Cup', property: 'lid' },
    },
  ],
};
const given: Given = {
  c: { entity: 'Cup', values: { name: 'Old' } },
  d: { entity: 'Cup' },
  l: { entity: 'Lid', values: { cup: 'c' } },
};
const { load } = lookupsIn(given, keysOf({ format: 1, mapping, given, steps: [] }));

function store(object: string, entity: string, key: number): WorkerStep[] {
  return [
    { op: 'new', object, entity, key },
    { op: 'persist', object },
  ];
}

const reads = ({ sql }: Played, table: string): boolean =>
  sql.some((text) => new RegExp(`from .?${table}`, 'i').test(text));

export function settingTests(subject: Subject): void {
  const { orm, version } = subject;
  const play: Play = (steps, properties) => subject.play(steps, { mapping, given, properties });

  test('knows the names of its settings, and no mistyped one', () => {
    const { knownSettings = [] } = subject.worker();
    const typos = Object.keys(TYPOS[orm] ?? {});
    expect([...(NAMES[orm] ?? []), ...typos].filter((name) => !isKnown(name, knownSettings))).toEqual(typos);
  });

  if (orm === 'hibernate') hibernateTests(play, version);
  if (orm === 'eclipselink') eclipseLinkTests(play, subject);
  if (orm === 'openjpa') openJpaTests(play);
}

function hibernateTests(play: Play, version: string): void {
  async function habits(properties?: Properties) {
    const loaded = await play([load('c'), { op: 'inspect', object: 'c' }, flush], properties);
    const link = [...store('e', 'Cup', 8), ...store('m', 'Lid', 9), set('e', 'lid', 'm'), flush];
    const linked = await play(link, properties);
    const edits = [load('d'), load('c'), set('d', 'name', 'D'), set('c', 'name', 'C'), flush];
    const { sql } = await play(edits, properties);
    return {
      readsLid: reads(loaded, 'lid'),
      shownLid: loaded.sightings.find(({ property }) => property === 'lid')?.members,
      cupsOfLids: linked.rows.lid?.map((row) => row.cup_id),
      updates: sql.flatMap((text) => /^update.*'([CD])'/.exec(text)?.[1] ?? []),
    };
  }

  test('has plain entities and writes in the order of loading by default', async () => {
    expect(await habits()).toEqual({
      readsLid: true,
      shownLid: ['l'],
      cupsOfLids: ['c', null],
      updates: ['D', 'C'],
    });
  });

  // The worker itself checks that each entity has the interface of the dirty tracker.
  test('follows the settings of its enhancer, and orders updates', async () => {
    const { updates, ...rest } = await habits(ENHANCED);
    expect(rest).toEqual({ readsLid: false, shownLid: undefined, cupsOfLids: ['c', 'e'] });
    // 8.0.0.Beta1 knows `order_updates`, but does not sort these two by it.
    if (!version.startsWith('8')) expect(updates).toEqual(['C', 'D']);
  });
}

function eclipseLinkTests(play: Play, { attempt }: Subject): void {
  async function habits(properties?: Properties) {
    const { rows } = await attempt([...store('z', 'Cup', 0), flush], { mapping, given, properties });
    return {
      storesZero: rows.cup?.some(({ label }) => label === 'z'),
      readsCup: reads(await play([load('l'), flush], properties), 'cup'),
    };
  }

  test('takes 0 for a key, and loads a to-one lazily, only with the settings of the worker', async () => {
    expect(await habits()).toEqual({ storesZero: true, readsCup: false });
    expect(await habits(UNWOVEN)).toEqual({ storesZero: false, readsCup: true });
  });
}

function openJpaTests(play: Play): void {
  const steps: WorkerStep[] = [
    load('c'),
    { op: 'alias', object: 'c', as: 'copy' },
    { op: 'reopen' },
    load('c'),
    set('c', 'name', 'New'),
    flush,
    { op: 'merge', object: 'copy' },
    flush,
  ];
  const nameAfter = async (properties?: Properties) =>
    (await play(steps, properties)).rows.cup?.find(({ label }) => label === 'c')?.name;

  test('merges a field that was not edited only without its detached state manager', async () => {
    expect(await nameAfter()).toBe('New');
    expect(await nameAfter(NO_STATE_MANAGER)).toBe('Old');
  });
}
