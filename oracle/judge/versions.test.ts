import { expect, it } from 'vitest';
import { judged } from '../../testing/judging.js';
import { sketch } from '../../testing/notation.js';

const versioned = { version: true, fields: { note: {} } };
const linked = 'c: Cup; l: Lid {cup: c}';

it.each([
  ['set l.cup c; set c.lid l', linked, { c: 1, l: 2 }, undefined],
  ['set l.cup c; set c.lid l', linked, { c: 2, l: 2 }, 'raised'],
  ['set l.note x', 'c: Cup; l: Lid {note: x}', { c: 2, l: 2 }, 'raised'],
  ['set l.note x', 'c: Cup; l: Lid {note: x}', { c: 1, l: 1 }, 'not-raised'],
  ['set l.note x; set l.note null', undefined, { c: 1, l: 2 }, undefined],
])('%s, leaving %s with versions %j: %s', (edits, stored, versions, symptom) => {
  const scenario = sketch({
    entities: { Cup: versioned, Lid: versioned },
    relations: ['Lid.cup one-to-one Cup.lid'],
    given: 'c: Cup; l: Lid',
    steps: `load c lid; load l cup; ${edits}; flush`,
  });
  expect(judged('hibernate', scenario, { stored, versions }).symptom).toBe(symptom);
});
