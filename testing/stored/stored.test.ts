/** Each folder holds files as a release wrote them. They are never regenerated: every later release must read them. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import {
  readAccepted,
  readBaseline,
  readComparisons,
  readConfig,
  readResults,
  readScenario,
} from '../../api/index.js';

const path = (name) => join(import.meta.dirname, 'format-1', name);
const stored = (name) => parse(readFileSync(path(name), 'utf8'));

it('opens the files of format 1 whole', () => {
  const { format: _, ...settings } = stored('config.yaml');
  expect(readResults(path('results.json'))).toMatchObject(stored('results.json'));
  expect(readBaseline(path('baseline.yaml'))).toMatchObject(stored('baseline.yaml').findings);
  expect(readComparisons(path('comparison.json'))).toMatchObject(stored('comparison.json'));
  expect(readAccepted(path('accepted.yaml'))).toMatchObject(stored('accepted.yaml').changes);
  expect(readScenario(path('scenario.json'))).toMatchObject(stored('scenario.json'));
  expect(readConfig(path('config.yaml'))).toMatchObject(settings);
});
