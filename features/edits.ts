/** Small changes to a mapping that several features make. */

import { omit } from '../base/collections.js';
import type { EntitySpec, FieldSpec, RelationSpec, Scenario } from '../scenario/format.js';

export function withoutEntityOption(scenario: Scenario, option: keyof EntitySpec): Scenario {
  const { mapping } = scenario;
  const entities = Object.entries(mapping.entities).map(([name, spec]) => [name, omit(spec, option)]);
  return { ...scenario, mapping: { ...mapping, entities: Object.fromEntries(entities) } };
}

export function withRelations(
  scenario: Scenario,
  change: (relation: RelationSpec) => RelationSpec,
): Scenario {
  return {
    ...scenario,
    mapping: { ...scenario.mapping, relations: scenario.mapping.relations?.map(change) },
  };
}

export function withoutEndOption(scenario: Scenario, option: keyof RelationSpec['inverse']): Scenario {
  return withRelations(scenario, (relation) => ({
    ...relation,
    owner: omit(relation.owner, option),
    inverse: omit(relation.inverse, option),
  }));
}

export function navigableEnds({ owner, inverse }: RelationSpec): RelationSpec['inverse'][] {
  return [owner, inverse].filter(({ property }) => property);
}

export function withFieldSpecs(scenario: Scenario, change: (field: FieldSpec) => FieldSpec): Scenario {
  const mapping = structuredClone(scenario.mapping);
  for (const { fields = {} } of Object.values(mapping.entities))
    for (const [name, field] of Object.entries(fields)) fields[name] = change(field);
  return { ...scenario, mapping };
}
