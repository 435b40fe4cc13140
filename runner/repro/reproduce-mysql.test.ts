/** `reproduce` tries an embedded database first, so it seldom comes to run an exported test on MySQL. */
import { expect, test } from 'vitest';
import { ormChoice } from '../../adapters/orms/choice.js';
import { missingTools } from '../../adapters/orms/jpa/testing/missing-tools.js';
import { useStore } from '../../testing/databases.js';
import { sketch } from '../../testing/notation.js';
import { skipFor } from '../../testing/requires.js';
import { Tally } from '../search/tally.js';
import { forEachTarget, type Running } from '../targets/session.js';
import { planOf } from './plan.js';
import { differenceOf } from './reproduce.js';

/** Swaps two unique values, after a flush that needs a generated key. */
const scenario = sketch({
  entities: { Tray: { fields: { code: { unique: true } } }, Cup: { key: 'generated' } },
  relations: ['Cup.tray many-to-one Tray.cups+persist'],
  given: 'a: Tray {code: x}; b: Tray {code: y}; c: Cup {tray: a}',
  steps: `load a cups; load b; new d Cup {tray: a}; add a.cups d; persist d; flush;
    set a.code y; set b.code x; flush`,
});

const bench = useStore('mysql', { tables: [], sequences: [] }, {});

async function confirm({ pool, identity, choice, server, signal, notify }: Running): Promise<void> {
  const { judgement, trace } = await pool.use((lane) => lane.trial(scenario));
  const { reproducer } = choice.orm;
  if (!trace || !reproducer) throw new Error(JSON.stringify(judgement));
  const { plan, forecast } = planOf(
    { scenario, judgement, trace },
    { orm: identity.orm, settings: choice.settings, database: 'mysql' },
  );
  expect(forecast).toMatchObject({ result: 'threw', failure: { kind: 'unique-violation' } });
  const { connection } = await server.createStore();
  const options = { plan, release: choice.release, connection, signal, notify };
  const outcome = await reproducer.test(reproducer.write(plan), options);
  expect(differenceOf(forecast, outcome, 'mysql')).toBeUndefined();
}

test.for(['mikro-orm', 'typeorm', 'hibernate', 'eclipselink', 'openjpa', 'sqlalchemy'])(
  'the exported test of %s fails on MySQL as the play did',
  async (orm, context) => {
    const missing = await missingTools();
    if (missing) skipFor(context, missing);
    const shared = { ...bench.server, stop: async () => {} };
    const session = {
      orms: [ormChoice(orm)],
      databases: [{ label: 'mysql', secrets: [], start: async () => shared }],
      jobs: 1,
      signal: new AbortController().signal,
      notify: () => {},
    };
    const { targets } = await forEachTarget(session, {
      perform: (running) => confirm(running).then(() => ({ ...new Tally().summary(), findings: [] })),
      decline: (reason) => Promise.reject(new Error(reason)),
    });
    expect(targets.map(({ failure }) => failure)).toEqual([undefined]);
  },
);
