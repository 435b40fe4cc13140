/** Keys, inheritance and the other mapping options on the Node workers. */
import { expect, test } from 'vitest';
import type { RelationSpec, Scenario } from '../../scenario/format.js';
import { onEachNodeWorker } from '../../testing/node-workers.js';
import { sketch } from '../../testing/notation.js';

const CUPS = 'Cup.tray many-to-one Tray.cups+persist';

function withInverse(scenario: Scenario, options: Partial<RelationSpec['inverse']>): Scenario {
  const relations = scenario.mapping.relations?.map((relation) => ({
    ...relation,
    inverse: { ...relation.inverse, ...options },
  }));
  return { ...scenario, mapping: { ...scenario.mapping, relations } };
}

onEachNodeWorker(({ orm, version, database, play }) => {
  test('composite keys, in foreign keys and link tables', async () => {
    const { failure, rows, seen } = await play(
      sketch({
        entities: { Tray: { key: 'composite' }, Cup: { key: 'composite' } },
        relations: [CUPS, 'Tray.likes many-to-many Cup.fans'],
        given: 'a: Tray; b: Tray; c: Cup {tray: b}',
        steps: `load c tray; load a likes; add a.likes c; reference b; new d Cup {tray: b}; persist d; flush`,
      }),
    );
    expect(failure).toBeUndefined();
    expect(seen).toEqual(['c.tray=b', 'a.likes=']);
    expect(rows.cup).toContainEqual({ id: 1, part: 2, label: 'd', tray_id: 1, tray_part: 2 });
    expect(rows.tray_likes).toEqual([{ tray_id: 1, tray_part: 1, cup_id: 1, cup_part: 1 }]);
  });

  // Both ORMs fail to write a row whose key is derived twice from a composite one.
  test.for(['assigned', 'generated', 'uuid'])('keys derived twice from one that is %s', async (key) => {
    const { failure, rows, seen, sightings } = await play(
      sketch({
        entities: {
          Tray: { key },
          Lid: { key: { derivedFrom: ['tray'] }, fields: { code: {} } },
          Seal: { key: { derivedFrom: ['lid', 'cup'] }, fields: { code: {} } },
        },
        relations: [
          'Lid.tray one-to-one Tray.lid',
          'Seal.lid many-to-one Lid.seals',
          'Seal.cup many-to-one Cup',
        ],
        given: 'z: Tray; a: Tray; l: Lid {tray: a}; c: Cup; s: Seal {lid: l, cup: c}',
        steps: `reference s; set s.code S; reference l; set l.code L; flush; load s lid.tray cup;
          new b Tray; new m Lid {tray: b}; new t Seal {lid: m, cup: c}; persist b; persist m; persist t; flush;
          reopen; load t; set t.code T; flush; load t lid.tray`,
      }),
    );
    expect(failure).toBeUndefined();
    expect(seen).toEqual(['s.lid=l', 'l.tray=a', 's.cup=c', 't.lid=m', 'm.tray=b']);
    expect(sightings.flatMap(({ twins }) => twins ?? [])).toEqual([]);
    const id = rows.tray?.find(({ label }) => label === 'b')?.id;
    expect(rows.seal).toContainEqual(expect.objectContaining({ label: 't', lid_tray_id: id, code: 'T' }));
    expect(rows.seal).toContainEqual(expect.objectContaining({ label: 's', code: 'S' }));
  });

  test('a case makes the same UUIDs each time', async () => {
    const scenario = sketch({ entities: { Tray: { key: 'uuid' } }, steps: 'new a Tray; persist a; flush' });
    const { rows } = await play(scenario);
    expect(rows.tray).toEqual([{ id: expect.not.stringMatching(/^00000000-0000-4000-8/), label: 'a' }]);
    expect((await play(scenario)).rows).toEqual(rows);
  });

  const joins = orm === 'mikro-orm' && version.startsWith('7');
  test.for(['single-table', ...(joins ? ['joined'] : [])])(
    '%s inheritance, with versions',
    async (inheritance) => {
      const { failure, rows, seen } = await play(
        sketch({
          entities: {
            Cup: { inheritance, version: true },
            Mug: { extends: 'Cup', fields: { code: {} } },
            Stein: { extends: 'Mug' },
          },
          relations: [CUPS, 'Stein.lid many-to-one Lid.mugs'],
          given: 'a: Tray; l: Lid; c: Cup {tray: a}; m: Stein {tray: a, lid: l}',
          steps: `load a cups; load m lid; set m.code M; new n Stein {tray: a, lid: l, code: N}; add a.cups n; flush;
          reopen; load l mugs`,
        }),
      );
      expect(failure).toBeUndefined();
      // MikroORM 6.4 joins only the rows whose discriminator is the target's own.
      expect(seen).toEqual([version === '6.4.16' ? 'a.cups=c' : 'a.cups=c,m', 'm.lid=l', 'l.mugs=m,n']);
      expect(rows.cup?.map((row) => `${row.label} ${row.dtype} ${row.version}`).sort()).toEqual([
        'c Cup 1',
        'm Stein 2',
        'n Stein 1',
      ]);
      expect((rows.mug ?? rows.cup)?.flatMap(({ code }) => code ?? []).sort()).toEqual(['M', 'N']);
    },
  );

  test('an eager collection comes with its owner, as the objects that are already held', async () => {
    const scenario = sketch({
      entities: { Cup: { fields: { code: {} } } },
      relations: [CUPS],
      given: 'a: Tray; c: Cup {tray: a}; d: Cup {tray: a}',
      steps: 'load c; load a',
    });
    const { sightings, rows } = await play(
      withInverse(scenario, { fetch: 'eager', collection: 'set' }),
      'set, object: d, property: code, value: D; flush',
    );
    expect(sightings).toEqual([{ step: 1, object: 'a', property: 'cups', members: ['c', 'd'] }]);
    expect(rows.cup).toContainEqual({ id: 2, label: 'd', code: 'D', tray_id: 1 });
  });

  // TypeORM 0.3.20 writes such a relation.
  test.for(version === '0.3.20' ? [] : ['assigned', 'composite'])(
    'a read-only relation to a key that is %s is only read',
    async (key) => {
      const { failure, rows, seen } = await play(
        sketch({
          entities: { Tray: { key } },
          relations: ['Cup.tray many-to-one Tray readOnly'],
          given: 'a: Tray; b: Tray; c: Cup {tray: b}',
          steps: 'load c; load c tray; load a; set c.tray a; new d Cup {tray: a}; persist d; flush',
        }),
      );
      expect([failure, seen]).toEqual([undefined, ['c.tray=b']]);
      expect(rows.cup).toMatchObject([
        key === 'assigned' ? { tray_id: 2 } : { tray_part: 2 },
        { tray_id: null },
      ]);
    },
  );

  // TypeORM has no read-only entity.
  test.for(orm === 'typeorm' ? [] : ['set c.code X', 'set c.tray b'])(
    'a read-only entity is not updated: %s',
    async (step) => {
      const { rows, failure } = await play(
        sketch({
          entities: { Cup: { readOnly: true, fields: { code: {} } } },
          relations: [CUPS],
          given: 'a: Tray; b: Tray; c: Cup {tray: a}',
          steps: `load c tray; load b; ${step}; flush`,
        }),
      );
      expect(failure).toBeUndefined();
      expect(rows.cup).toEqual([{ id: 1, label: 'c', code: null, tray_id: 1 }]);
    },
  );

  if (database === 'sqlite' || database === 'postgres') {
    test('a deferred key fails at the commit, and the connection stays usable', async () => {
      const scenario = sketch({
        entities: { Cup: { fields: { code: {} }, unique: [{ properties: ['code', 'tray'] }] } },
        relations: ['Cup.tray many-to-one Tray deferred'],
        given: 'a: Tray; c: Cup {tray: a}',
        steps: 'load a; remove a',
      });
      for (const steps of ['flush, commit: false; flush', 'inspect, object: a; flush']) {
        const { failure, rows } = await play(scenario, steps);
        expect(failure).toMatchObject({ step: 3, origin: 'database' });
        expect(rows.tray).toHaveLength(1);
      }
    });
  }

  test('callbacks run', async () => {
    const { failure, rows, seen } = await play(
      sketch({
        entities: {
          Tray: { callbacks: [{ on: 'pre-persist', do: 'add-child', property: 'cups' }] },
          Cup: { key: 'generated', callbacks: [{ on: 'pre-remove', do: 'leave-parent', property: 'tray' }] },
        },
        relations: [CUPS],
        given: 'a: Tray; c: Cup {tray: a}',
        steps: 'load a cups.tray; remove c; new b Tray; persist b; flush; inspect a; inspect b',
      }),
    );
    expect(failure).toBeUndefined();
    expect(seen.slice(2)).toEqual(['a.cups=', 'b.cups=bChild']);
    // TypeORM has worked out its cascades before it calls a listener.
    expect(rows.cup).toMatchObject(orm === 'typeorm' ? [] : [{ label: 'bChild', tray_id: 2 }]);
  });

  if (orm === 'typeorm') {
    test('supplied values, a partial load, a patch, a key field and a soft delete are stored', async () => {
      const fields = {
        note: { column: 'remark' },
        status: { default: 'fresh' },
        onInsert: { hook: 'insert' },
        onFlush: { hook: 'flush' },
        deletedAt: { stamp: 'deleted' },
      };
      const scenario = sketch({
        entities: { Cup: { fields } },
        relations: ['Cup.tray many-to-one Tray'],
        given: 'a: Tray; c: Cup {note: old, status: kept}; d: Cup',
        steps: `new n Cup; persist n; {op: load, object: c, only: [note]}; inspect c;
          {op: patch, object: c, values: {note: new}}; load d; {op: soft-remove, object: d}`,
      });
      const relations = scenario.mapping.relations?.map((one) => ({ ...one, keyField: 'writable' as const }));
      const { failure, rows, seen } = await play(
        { ...scenario, mapping: { ...scenario.mapping, relations } },
        'set, object: c, property: tray, value: a, byKey: true; flush; reopen; query, entity: Cup',
      );
      expect(failure).toBeUndefined();
      expect(seen).toEqual(['c.note=old', '.Cup=c,n']);
      expect(rows.cup?.toSorted((x, y) => Number(x.id) - Number(y.id))).toMatchObject([
        { label: 'c', remark: 'new', status: 'kept', onflush: 'flushed', tray_id: 1, deletedat: null },
        { label: 'd', deletedat: expect.anything() },
        { label: 'n', status: 'fresh', oninsert: 'inserted' },
      ]);
    });
  }

  if (orm === 'mikro-orm') {
    test('supplied values, forked blocks and a second writer', async () => {
      const fields = {
        note: { column: 'remark' },
        status: { default: 'fresh' },
        headline: { generatedFrom: 'note' },
        onInsert: { hook: 'insert' },
        onFlush: { hook: 'flush' },
      };
      const { failure, rows, seen } = await play(
        sketch({
          entities: { Cup: { fields, version: true } },
          given: 'c: Cup {note: old, status: kept}; d: Cup',
          steps: `new n Cup; persist n; {op: load, object: c, only: [note]}; inspect c; load d;
            {op: begin, fork: shared}; {op: set, object: c, property: note, value: er, sql: appended}; end;
            {op: begin, fork: fresh}; load n; {op: patch, object: n, values: {note: new}}; end; flush;
            {op: begin, fork: shared}; set c.note lost; flush open; end rollback; flush;
            load d; {op: interfere, row: d, values: {note: theirs}}; set d.note ours; flush`,
        }),
      );
      expect(failure).toMatchObject({ origin: 'orm', type: 'OptimisticLockError' });
      expect(seen).toEqual(['c.note=old']);
      expect(rows.cup?.toSorted((x, y) => Number(x.id) - Number(y.id))).toMatchObject([
        { label: 'c', remark: 'older', headline: 'older!', status: 'kept', onflush: 'flushed' },
        { label: 'd', remark: null, onflush: null },
        { label: 'n', remark: 'new', status: 'fresh', oninsert: 'inserted' },
      ]);
    });

    test('a listener notes the snapshot of a collection around its update', async () => {
      const scenario = sketch({
        relations: [CUPS],
        given: 'a: Tray; c: Cup {tray: a}; d: Cup',
        steps: 'load a cups; load d; add a.cups d; flush; flush',
      });
      const { notes } = await play(withInverse(scenario, { listener: true }));
      expect(notes).toEqual(['before update: c', 'after update: c, d']);
    });

    test('typed and embedded values are written directly, edited in place and read back', async () => {
      const fields = {
        size: { type: 'bigint' },
        ticket: { type: 'converted' },
        details: { type: 'json' },
        latitude: { in: 'address.geo' },
        phone: { in: 'contact' },
      };
      const { failure, rows, seen } = await play(
        sketch({
          entities: { Cup: { key: 'text', fields, documents: { contact: {} } } },
          given: 'e: Cup',
          steps: `{op: insert, entity: Cup, rows: {c: {size: "7", ticket: a, details: '{"a":1}'}, d: {}}};
            {op: update, entity: Cup, rows: {d: {latitude: south}}}; {op: delete, entity: Cup, rows: [e]};
            {op: upsert, entity: Cup, rows: {d: {ticket: z}}}; reopen; load c;
            {op: mutate, object: c, property: ticket, value: b}; {op: mutate, object: c, property: details, at: [a]};
            set c.latitude north; {op: embed, object: c, property: contact, values: {phone: p}};
            flush; reopen; load c; inspect c`,
        }),
      );
      expect(failure).toBeUndefined();
      expect(seen).toEqual(['c.size=7', 'c.ticket=b', 'c.details={}', 'c.latitude=north', 'c.phone=p']);
      expect(rows.cup?.map((row) => `${row.label} ${row.ticket} ${row.address_geo_latitude}`).sort()).toEqual(
        ['c <b> north', 'd <z> south'],
      );
    });
  }
});
