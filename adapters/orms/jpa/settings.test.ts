/** The user's settings for Hibernate, on PostgreSQL. testing/setting-tests.ts has what each one does. */
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseText } from '../../../input/document.js';
import { isFinding } from '../../../oracle/verdict.js';
import { scenarioIn } from '../../../scenario/read.js';
import { hints, lanesOn } from '../../../testing/settings.js';
import { missingTools } from './testing/missing-tools.js';

const open = lanesOn('postgres', missingTools);

const LAZY = 'hibernate.enhancer.enableLazyInitialization';
const DIRTY = 'hibernate.enhancer.enableDirtyTracking';

test('enhanced as the user asks, Hibernate fails in 7.4.3 what 7.4.4 mended as HHH-20146', async () => {
  const text = readFileSync(new URL('testing/enhanced-orphans.json', import.meta.url), 'utf8');
  const scenario = scenarioIn(parseText(text, 'enhanced-orphans'));
  const faulty = await open(`hibernate@7.4.3.Final,${LAZY}=true,${DIRTY}=true`);
  expect(await faulty.lane.check(scenario)).toSatisfy(isFinding);

  const { lane, warnings } = await open(
    `hibernate@7.4.4.Final,${LAZY}=true,${DIRTY}=true,hibernate.order_insert=true`,
  );
  expect(lane.orm.settings).toMatchObject({ [LAZY]: 'true', [DIRTY]: 'true' });
  expect(hints(warnings)).toEqual([['hibernate.order_insert', 'hibernate.order_inserts']]);
  expect(await lane.check(scenario)).toMatchObject({ verdict: 'conforms' });
});

test('Hibernate refuses a switch of the enhancer that it would read as false', async () => {
  await expect(open(`hibernate,${DIRTY}=yes`)).rejects.toThrow('is true or false, not "yes"');
});
