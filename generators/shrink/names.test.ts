import { expect, it } from 'vitest';
import { ormNamed } from '../../adapters/orms/registry.js';
import { predict } from '../../oracle/predict.js';
import { profileFor } from '../../oracle/profile/profile.js';
import { programLines } from '../../reports/text/scenario.js';
import { problemsOf } from '../../scenario/validation/scenario.js';
import { LONG_SUITES } from '../../suites/registry.js';
import { sketch } from '../../testing/notation.js';
import { batchOf } from '../batch.js';
import { withNaturalNames } from './names.js';

it('lets a parent hold children', () => {
  const [named] = withNaturalNames(
    sketch({
      relations: ['Tray.herb many-to-one Herb.trays'],
      given: 'a: Herb; b: Herb; c: Tray {herb: a}',
      steps: 'load a trays; load b; new d Tray {herb: b}; drop a.trays c; flush',
    }),
  );
  expect(programLines(named)).toEqual([
    'Child, Parent',
    'Child.parent <-> Parent.children: many-to-one',
    '',
    'stored: parent1 = Parent()',
    'stored: parent2 = Parent()',
    'stored: child = Child(parent: parent1)',
    '1. load parent1 with children',
    '2. load parent2',
    '3. newChild = new Child(parent: parent2)',
    '4. parent1.children.drop(child)',
    '5. flush',
  ]);
});

it('changes nothing that the model sees in any generated case', () => {
  const profile = profileFor(ormNamed('hibernate').profile, '7.4.0');
  const outline = (scenario) =>
    predict(scenario, profile).checkpoints?.map(({ permitted, facts }) => [
      permitted.map(({ kind }) => kind),
      facts.map(({ situation }) => situation).sort(),
    ]);
  const scenarios = Array.from({ length: 300 }, (_, batch) => batchOf(LONG_SUITES, 4, batch)(0));
  const pairs = scenarios.map((scenario) => [scenario, ...withNaturalNames(scenario)]);
  const valid = pairs.filter(([, named]) => problemsOf(named).length === 0);
  expect(valid.length).toBeGreaterThan(280);
  for (const [scenario, named] of valid) expect(outline(named)).toEqual(outline(scenario));
});
