import { describe, expect, it } from 'vitest';
import { HIBERNATE } from '../adapters/orms/jpa/profiles.js';
import { JPA } from '../adapters/orms/jpa/spec.js';
import { CaseFile } from '../oracle/judge/case-file.js';
import { predict } from '../oracle/predict.js';
import { type Profile, profileFor } from '../oracle/profile/profile.js';
import type { Scenario } from '../scenario/format.js';
import { memoryTarget } from '../testing/memory-orm/target.js';
import { readCatalogue } from './catalogue.js';

const catalogue = readCatalogue();
// Hibernate expresses every behaviour about relations. Its own word on shared remove cascades would close that question.
const { sharedRemoveCascade } = JPA;
const hibernate = profileFor(
  { ...HIBERNATE, semantics: { ...HIBERNATE.semantics, sharedRemoveCascade } },
  '7.4.0',
);
// No real ORM has every type, direct write, hook and setting.
const LATER_TOPICS = [
  'Values',
  'Direct writes',
  'Supplied values',
  'A second writer',
  'Partial state',
  'Columns',
  'Settings',
];
const memory = profileFor(memoryTarget().profile, '1.0.0');

/** The rules and open questions that the prediction for a scenario rests on. */
function groundsOf(scenario: Scenario, profile: Profile): string[] {
  const prediction = predict(scenario, profile);
  if (!prediction.supported) return [];
  const file = new CaseFile(scenario, profile);
  const ofFlushes = prediction.checkpoints
    .filter(({ kind }) => kind === 'flush')
    .flatMap((checkpoint): string[] => {
      const { permitted, facts } = checkpoint;
      const questions = permitted.flatMap((outcome) =>
        outcome.kind === 'open' ? outcome.doubts.map(({ question }) => question) : [],
      );
      if (questions.length > 0) return questions;
      const failures = permitted.flatMap((outcome) => (outcome.kind === 'fails' ? outcome.reason : []));
      const rules = [...facts, ...failures, ...file.orderReasons(checkpoint)].map(({ rule }) => rule);
      // A question that leaves only the choice of a refusal is that failure's situation.
      return [...rules, ...failures.map(({ situation }) => situation)];
    });
  // The checker also checks every object that a step sees for being the only one of its row.
  // It checks every flush for needless updates too.
  return [
    ...ofFlushes,
    'untouched-values',
    ...prediction.observations.flatMap(({ rule }) => [rule, 'identity']),
  ];
}

describe('the catalogue', () => {
  it('has at least 106 behaviours', () => {
    expect(catalogue.length).toBeGreaterThanOrEqual(106);
  });

  it('leaves open the result of a query that joins on a column that is not unique', () => {
    const { cases } = catalogue.find(({ id }) => id === 'collection-joins-on-a-shared-value');
    const { scenario } = cases.find(({ name }) => name === 'listed-by-query');
    expect(predict(scenario, hibernate).observations).toMatchObject([{ open: 'non-unique-join' }]);
  });

  it('gives each behaviour an id of its own', () => {
    const ids = catalogue.map(({ id }) => id);
    expect(ids).toEqual([...new Set(ids)]);
  });
});

describe.each(catalogue)('$id', ({ topic, rule, cases }) => {
  const profile = LATER_TOPICS.includes(topic) ? memory : hibernate;

  it('is supported in every case', () => {
    const refusals = cases.flatMap(({ name, scenario }) => {
      const prediction = predict(scenario, profile);
      return prediction.supported ? [] : `${name}: ${prediction.reason}`;
    });
    expect(refusals).toEqual([]);
  });

  it(`rests on ${rule} in some case`, () => {
    expect(cases.flatMap(({ scenario }) => groundsOf(scenario, profile))).toContain(rule);
  });
});
