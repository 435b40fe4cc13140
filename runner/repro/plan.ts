/** Turns a played scenario into the plan of a test, and says what that test does if the fault is real. */

import { givenSql } from '../../adapters/repro/given-sql.js';
import type { PlanStep, TestPlan } from '../../adapters/repro/plan.js';
import { findingId } from '../../oracle/sameness/signature.js';
import { isFinding, type Judgement } from '../../oracle/verdict.js';
import { rowsIn } from '../../scenario/direct-writes.js';
import { lookUp, type Model } from '../../scenario/ends.js';
import type { Scenario } from '../../scenario/format.js';
import { givenGraph } from '../../scenario/graph.js';
import { modelOf } from '../../scenario/layout-of.js';
import { commits, entitiesOfObjects } from '../../scenario/step-names.js';
import { keysOf } from '../../scenario/storage/keys.js';
import { schemaOf } from '../../scenario/storage/schema.js';
import { storedRowsOf } from '../../scenario/storage/store-rows.js';
import { layoutFor } from '../play/layout.js';
import type { Trace } from '../play/recorder.js';
import { namesOf, workerStep } from '../play/worker-step.js';
import { accusation, type Forecast, keyQuery, lastLooks, lookCheck, record, type Setting } from './checks.js';

export interface Witnessed {
  scenario: Scenario;
  judgement: Judgement;
  trace: Trace;
}

/** For a finding the test asserts what the rules require. For any other verdict it asserts what happened. */
export function planOf(witnessed: Witnessed, setting: Setting): { plan: TestPlan; forecast: Forecast } {
  const { scenario, judgement, trace } = witnessed;
  const model = modelOf(scenario.mapping);
  const finding = isFinding(judgement) ? judgement : undefined;
  const looks = finding ? [] : lastLooks(scenario, trace);
  const lastStep = finding?.seen && finding.rule !== 'version' ? finding.step : looks[0]?.step;
  const steps = stepsOf(witnessed, lastStep, setting);
  const lookChecks = looks.map((look) => lookCheck(look, scenario));
  const { checks, forecast, mustFail, maySucceed } = finding
    ? accusation(finding, trace, model, setting)
    : record(trace, lookChecks, model, setting);
  const { encodings, ...target } = setting;
  const schema = schemaOf(model.layout, { linkRowsCascade: false, encodings });
  const given = storedRowsOf(model, givenGraph(model, scenario.given), keysOf(scenario), encodings);
  const lastCommit = steps.slice(0, -1).findLastIndex(commits);
  const keyQueries = keyQueriesOf(scenario, model, setting);
  const plan: TestPlan = {
    title: (scenario.name ?? (finding ? findingId(finding) : 'scenario')).replace(/\s+/g, ' '),
    ...target,
    layout: layoutFor(scenario),
    entities: Object.fromEntries(entitiesOfObjects(scenario)),
    given: givenSql(setting.database, schema, given),
    steps,
    ...(keyQueries.length > 0 && { keyQueries: Object.fromEntries(keyQueries) }),
    ...(mustFail && { failsFrom: lastCommit + 1 }),
    ...(maySucceed && { maySucceed }),
    checks,
  };
  return { plan, forecast };
}

function keyQueriesOf(scenario: Scenario, model: Model, setting: Setting): [string, string][] {
  const [known, entities] = [keysOf(scenario), entitiesOfObjects(scenario)];
  const written = scenario.steps.flatMap((step) =>
    step.op === 'insert' || step.op === 'upsert' ? rowsIn(step) : [],
  );
  return written.flatMap(([name]) =>
    known.has(name)
      ? []
      : [[name, keyQuery(lookUp(model.entities, entities.get(name) ?? ''), name, setting)]],
  );
}

/** The steps that were played, up to the one at which the verdict fell, or up to `last`. */
function stepsOf(
  { scenario, judgement, trace }: Witnessed,
  last: number | undefined,
  { database }: Setting,
): PlanStep[] {
  const names = namesOf(scenario, database);
  const { steps, observations, probesFrom } = trace.log;
  let end = last === undefined ? (probesFrom ?? steps.length) : last + 1;
  if (last === undefined && isFinding(judgement)) end = Math.max(end, judgement.step + 1);
  return steps.slice(0, end).flatMap((step, index): PlanStep[] => {
    if (step.op === 'inspect') return [];
    const reached = observations
      .filter((observation) => observation.step === index)
      .map(({ object, property, members }) => ({ object, property, members }));
    const isRead = step.op === 'load' || step.op === 'query';
    const written = trace.log.written?.filter((one) => one.step === index);
    return [
      {
        ...workerStep(step, names, new Map()),
        ...(isRead && { reached }),
        ...(written?.length && { written }),
      },
    ];
  });
}
