/** What the settings of the JPA providers do, on PostgreSQL. */
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parseText } from '../../../input/document.js';
import { isFinding } from '../../../oracle/verdict.js';
import type { Lane, Trial } from '../../../runner/targets/lane.js';
import { scenarioIn } from '../../../scenario/read.js';
import { sketch } from '../../../testing/notation.js';
import { hints, lanesOn, statements } from '../../../testing/settings.js';
import { missingTools } from './testing/missing-tools.js';

const open = lanesOn('postgres', missingTools);

const LAZY = 'hibernate.enhancer.enableLazyInitialization=true';
const DIRTY = 'hibernate.enhancer.enableDirtyTracking=true';
const BOTH_SIDES = 'hibernate.enhancer.enableAssociationManagement=true';

const named = { Tray: { fields: { name: {} } } };
const oneToOne = {
  relations: ['Lid.cup one-to-one Cup.lid'],
  given: 'c: Cup; d: Cup; l: Lid {cup: c}',
};

const rowsAtEnd = ({ trace }: Trial) => trace?.snapshots.at(-1)?.rows;

describe('Hibernate', () => {
  async function readsLidWithCup(lane: Lane): Promise<boolean> {
    const trial = await lane.trial(sketch({ ...oneToOne, steps: 'load c; inspect c; flush' }));
    expect(trial.judgement.verdict).toBe('conforms');
    const [first] = trial.trace?.snapshots ?? [];
    return first?.sql.some((sql) => /from "?lid/.test(sql)) ?? false;
  }

  async function setsOtherSide(lane: Lane): Promise<boolean> {
    const steps = 'new e Cup; new m Lid; persist e; persist m; set e.lid m; flush';
    const lids = rowsAtEnd(await lane.trial(sketch({ ...oneToOne, steps })))?.lid;
    expect(lids).toHaveLength(2);
    return lids?.some((row) => row.cup_id === 'e') ?? false;
  }

  async function orderOfUpdates(lane: Lane): Promise<string[]> {
    const steps = 'load b; load a; set b.name B; set a.name A; flush';
    const trial = await lane.trial(sketch({ entities: named, given: 'a: Tray; b: Tray', steps }));
    return statements(trial, 'update').map((sql) => /'([AB])'/.exec(sql)?.[1] ?? sql);
  }

  test('has plain entities and writes in the order of loading by default', async () => {
    const { lane } = await open('hibernate');
    expect(await readsLidWithCup(lane)).toBe(true);
    expect(await setsOtherSide(lane)).toBe(false);
    expect(await orderOfUpdates(lane)).toEqual(['B', 'A']);
  });

  // The worker itself checks that each entity has the interface of the dirty tracker.
  test.for(['hibernate@5.6.15.Final', 'hibernate@6.6.53.Final', 'hibernate', 'hibernate@8.0.0.Beta1'])(
    '%s follows its settings, and warns only of the mistyped',
    async (release) => {
      const real = 'hibernate.order_updates=true,hibernate.connection.x=1,org.hibernate.flushMode=AUTO';
      const typo = 'hibernate.order_insert=true';
      const { lane, warnings } = await open([release, LAZY, DIRTY, BOTH_SIDES, real, typo].join());
      expect(hints(warnings)).toEqual([['hibernate.order_insert', 'hibernate.order_inserts']]);
      expect(await readsLidWithCup(lane)).toBe(false);
      expect(await setsOtherSide(lane)).toBe(true);
      // 8.0.0.Beta1 knows `order_updates`, but does not sort these two by it.
      if (!release.includes('@8')) expect(await orderOfUpdates(lane)).toEqual(['A', 'B']);
    },
  );

  test('fails enhanced-orphans in 7.4.3 and passes it in 7.4.4, which fixed HHH-20146', async () => {
    const text = readFileSync(new URL('testing/enhanced-orphans.json', import.meta.url), 'utf8');
    const scenario = scenarioIn(parseText(text, 'enhanced-orphans'));
    const judge = async (version: string) =>
      (await open(`hibernate@${version},${LAZY},${DIRTY}`)).lane.check(scenario);
    expect(await judge('7.4.3.Final')).toSatisfy(isFinding);
    expect(await judge('7.4.4.Final')).toMatchObject({ verdict: 'conforms' });
  });

  test('refuses a switch of the enhancer that it would read as false', async () => {
    await expect(open('hibernate,hibernate.enhancer.enableDirtyTracking=yes')).rejects.toThrow(
      'is true or false, not "yes"',
    );
  });
});

describe('EclipseLink', () => {
  const zeroKey = {
    ...sketch({ entities: named, steps: 'flush' }),
    steps: [
      { op: 'new', object: 'a', entity: 'Tray', key: 0 } as const,
      { op: 'persist', object: 'a' } as const,
      { op: 'flush' } as const,
    ],
  };

  test('takes 0 for a key, and loads a to-one lazily, only with the settings of the worker', async () => {
    const load = sketch({ ...oneToOne, steps: 'load l; flush' });
    const readsCup = async (lane: Lane) =>
      (await lane.trial(load)).trace?.snapshots[0]?.sql.some((sql) => /from "?cup/i.test(sql));
    const { lane: usual } = await open('eclipselink');
    expect(rowsAtEnd(await usual.trial(zeroKey))?.tray).toHaveLength(1);
    expect(await readsCup(usual)).toBe(false);

    const { lane, warnings } = await open(
      'eclipselink,eclipselink.id-validation=ZERO,eclipselink.weaving=false,eclipselink.logging.level.sql=OFF',
    );
    expect(warnings).toEqual([]);
    expect(rowsAtEnd(await lane.trial(zeroKey))?.tray).toEqual([]);
    expect(await readsCup(lane)).toBe(true);
  });

  test('fails where the entities are said to be woven and are not', async () => {
    const { lane, warnings } = await open(
      'eclipselink,eclipselink.weaving=static,eclipselink.weavng.lazy=true',
    );
    expect(hints(warnings)).toEqual([['eclipselink.weavng.lazy', 'eclipselink.weaving.lazy']]);
    expect(await lane.check(zeroKey)).toMatchObject({
      verdict: 'error',
      message: expect.stringContaining(
        'weaving=static asks for enhanced entities, but Tray was not enhanced',
      ),
    });
  });
});

describe('OpenJPA', () => {
  test('merges a field that was not edited only without its detached state manager', async () => {
    const stale = sketch({
      entities: named,
      given: 'a: Tray {name: Old}',
      steps: 'load a; alias a copy; reopen; load a; set a.name New; flush; merge copy; flush',
    });
    const nameAfter = async (lane: Lane) => rowsAtEnd(await lane.trial(stale))?.tray?.[0]?.name;
    expect(await nameAfter((await open('openjpa')).lane)).toBe('New');

    const { lane, warnings } = await open(
      'openjpa,openjpa.DetachState=loaded(DetachedStateManager=false),openjpa.jdbc.UpdateManager=constraint,' +
        'jakarta.persistence.lock.timeout=0,openjpa.jdbc.DBDictionry=postgres',
    );
    expect(hints(warnings)).toEqual([['openjpa.jdbc.DBDictionry', 'openjpa.jdbc.DBDictionary']]);
    expect(await nameAfter(lane)).toBe('Old');
  });
});
