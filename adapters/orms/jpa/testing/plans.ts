import type { Scenario } from '../../../../scenario/format.js';
import { givenGraph } from '../../../../scenario/graph.js';
import { modelOf } from '../../../../scenario/layout-of.js';
import { entitiesOfObjects } from '../../../../scenario/step-names.js';
import { keysOf } from '../../../../scenario/storage/keys.js';
import { schemaOf } from '../../../../scenario/storage/schema.js';
import { storedRowsOf } from '../../../../scenario/storage/store-rows.js';
import { givenSql } from '../../../repro/given-sql.js';
import type { TestPlan } from '../../../repro/plan.js';
import type { Orm } from '../../orm.js';

/** Each part of it ends a literal, a comment or an attribute somewhere, or is expanded there. */
export const HOSTILE = `"); */ \\u0022 \\ \${user.home} '<&>\r\n\té😀`;

/** A plan on H2 without a play, which for two of the providers would need a server. */
export function planFor(
  { name, version }: Orm,
  { mapping, given }: Pick<Scenario, 'mapping' | 'given'>,
  rest: Partial<TestPlan>,
): TestPlan {
  const scenario: Scenario = { format: 1, mapping, given, steps: [] };
  const model = modelOf(mapping);
  const rows = storedRowsOf(model, givenGraph(model, given), keysOf(scenario));
  const made = rest.steps?.flatMap((step) =>
    step.op === 'new' ? [[step.object, step.entity] as const] : [],
  );
  return {
    title: HOSTILE,
    orm: { name, version },
    settings: {},
    database: 'h2',
    layout: model.layout,
    entities: Object.fromEntries([...entitiesOfObjects(scenario), ...(made ?? [])]),
    given: givenSql('h2', schemaOf(model.layout, { linkRowsCascade: false }), rows),
    steps: [],
    checks: [],
    ...rest,
  };
}
