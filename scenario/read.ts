import { checked } from '../input/checked.js';
import { type Document, readDocument } from '../input/document.js';
import { FORMAT, type Scenario, scenarioSchema } from './format.js';
import { problemsOf } from './validation/scenario.js';

/** Throws an `InputError` that gives the line of each problem. */
export function readScenario(file: string): Scenario {
  return scenarioIn(readDocument(file));
}

export function scenarioIn(document: Document): Scenario {
  const scenario = checked(document, scenarioSchema, FORMAT);
  const problems = problemsOf(scenario);
  if (problems.length > 0) throw document.refuse(problems);
  return scenario;
}

/** The same, for a file that may leave out its steps. */
export function readScenarioOrMapping(file: string): Scenario {
  const document = readDocument(file);
  const { data } = document;
  const isObject = typeof data === 'object' && data !== null && !Array.isArray(data);
  return scenarioIn({ ...document, data: isObject ? { steps: [], ...data } : data });
}
