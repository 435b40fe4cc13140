/** Transactions, entity states and what the reading steps report, on the Node workers. */
import { expect, test } from 'vitest';
import { onEachNodeWorker, type WorkerResult } from '../../testing/node-workers.js';
import { sketch } from '../../testing/notation.js';

const trays = (steps: string) =>
  sketch({
    entities: { Cup: { key: 'generated', fields: { code: { unique: true } } } },
    relations: ['Cup.tray many-to-one Tray.cups', 'Tray.likes many-to-many Cup'],
    given: 'a: Tray {likes: [c]}; c: Cup {tray: a, code: C}; d: Cup {tray: a, code: D}',
    steps,
  });

const codes = ({ rows }: WorkerResult) => rows.cup?.map(({ code }) => code).sort();

onEachNodeWorker(({ orm, play }) => {
  test('an open flush is seen by its own loads, and is committed by the next flush', async () => {
    const scenario = trays('new e Cup {code: E}; persist e');
    const open = 'flush, commit: false; load, object: e';
    const pending = await play(scenario, open);
    expect([pending.failure, codes(pending)]).toEqual([undefined, ['C', 'D']]);
    expect(codes(await play(scenario, `${open}; flush`))).toEqual(['C', 'D', 'E']);
    expect(codes(await play(scenario, `${open}; rollback; flush`))).toEqual(['C', 'D']);
  });

  test('a block that is rolled back keeps what came before it, and detaches every object', async () => {
    const outcome = await play(
      trays('load c; load d; set c.code X; begin; set d.code Y; begin; end'),
      `end, rollback: true; set, object: c, property: code, value: Z; load, object: d; inspect, object: d; flush`,
    );
    expect(outcome.failure).toBeUndefined();
    expect(outcome.seen).toContain('d.code=D');
    expect(codes(outcome)).toEqual(['D', 'X']);
  });

  test('a failure in a block rolls the whole transaction back', async () => {
    const outcome = await play(trays('load c; set c.code X; begin; set c.code D; end; flush'));
    expect(outcome.failure).toMatchObject({ step: 4, origin: 'database' });
    expect(codes(outcome)).toEqual(['C', 'D']);
  });

  test('a query binds its results, and commits nothing', async () => {
    const outcome = await play(trays('new e Cup {code: E}; persist e'), 'query, entity: Cup, with: [tray]');
    expect(outcome.sightings[0]?.members.sort()).toEqual(orm === 'typeorm' ? ['c', 'd'] : ['c', 'd', 'e']);
    expect(outcome.seen).toContain('d.tray=a');
    expect(codes(outcome)).toEqual(['C', 'D']);
  });

  test('inspect loads nothing', async () => {
    const { seen } = await play(trays('reference d; inspect d; load c; inspect c; reference a; inspect c'));
    const held = ['c.code=C', 'c.tray=?', 'c.code=C', 'c.tray=a'];
    expect(seen).toEqual(orm === 'typeorm' ? ['c.code=C', 'c.code=C'] : held);
  });

  test('an alias keeps its copy, which a sighting reports as a twin', async () => {
    const { sightings } = await play(
      trays('load a'),
      `alias, object: a, as: old; reopen; load, object: a; load, object: c;
        set, object: c, property: tray, value: old; inspect, object: c`,
    );
    expect(sightings.at(-1)).toMatchObject({ property: 'tray', members: ['a'], twins: ['a'] });
  });

  test('iterate loops over the collection itself', async () => {
    const scenario = trays('load a cups');
    const unlinked = await play(scenario, 'iterate, object: a, property: cups, each: unlink; flush');
    expect(unlinked.rows.cup?.map((row) => row.tray_id)).toEqual([null, null]);
    // An array that shrinks under its loop skips a member.
    const { seen } = await play(
      scenario,
      'iterate, object: a, property: cups, each: drop; inspect, object: a',
    );
    expect(seen.at(-1)).toBe(orm === 'typeorm' ? 'a.cups=d' : 'a.cups=');
  });

  test('assign passes a frozen array, or null', async () => {
    const scenario = trays('load d; new b Tray; persist b');
    const assign = 'assign, object: b, property: likes';
    const frozen = await play(scenario, `${assign}, members: [d], unmodifiable: true; flush`);
    expect(frozen.rows.tray_likes).toContainEqual({ tray_id: 2, cup_id: 2 });
    const nulled = await play(scenario, `${assign}, members: null; flush`);
    if (orm === 'mikro-orm') expect(nulled.failure).toMatchObject({ origin: 'orm', step: 3 });
    else expect(nulled.rows.tray).toHaveLength(2);
  });

  if (orm === 'mikro-orm') {
    test('merge makes a detached object managed, and refresh undoes an edit', async () => {
      const steps = 'load c; reopen; merge c; set c.code X; load d; set d.code Y; refresh d; flush';
      expect(codes(await play(trays(steps)))).toEqual(['D', 'X']);
    });
  }
});
