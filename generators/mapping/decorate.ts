/** Has each feature whose trait is on add itself to a mapping. */

import type { Choices } from '../../features/choices.js';
import { hasRequiredCycle } from '../../features/families/basics.js';
import type { Decorator } from '../../features/family.js';
import { STAGED } from '../../features/registry.js';
import type { EntitySpec, Mapping, RelationSpec } from '../../scenario/format.js';
import { modelOf } from '../../scenario/layout-of.js';
import { mappingProblems } from '../../scenario/validation/mapping.js';
import type { Swarm, Trait } from '../recipe.js';

export interface Limits {
  /** A change that it turns down is left out. */
  accepts?(changed: Mapping, earlier: Mapping): boolean;
  /** The traits that go to one place alone, which leaves room for their rivals. */
  once?(trait: Trait): boolean;
}

class Draft implements Decorator<Trait> {
  constructor(
    public mapping: Mapping,
    readonly choices: Choices,
    readonly traits: Swarm['traits'],
    private readonly limits: Limits,
  ) {}

  entities(
    trait: Trait,
    percent: number,
    change: (spec: EntitySpec, name: string, mapping: Mapping) => void,
  ): void {
    this.spread(trait, percent, Object.keys(this.mapping.entities), (draft, name) =>
      change(draft.entities[name] ?? {}, name, draft),
    );
  }

  relations(trait: Trait, percent: number, change: (relation: RelationSpec) => void): void {
    this.spread(trait, percent, [...(this.mapping.relations ?? []).keys()], (draft, index) => {
      const relation = draft.relations?.[index];
      if (relation) change(relation);
    });
  }

  attempt(change: (draft: Mapping) => void): boolean {
    const draft = structuredClone(this.mapping);
    change(draft);
    if (JSON.stringify(draft) === JSON.stringify(this.mapping) || mappingProblems(draft).length > 0)
      return false;
    if (!this.traits['required-cycle'] && hasRequiredCycle(modelOf(draft))) return false;
    if (this.limits.accepts?.(draft, this.mapping) === false) return false;
    this.mapping = draft;
    return true;
  }

  private spread<T>(
    trait: Trait,
    percent: number,
    places: T[],
    change: (draft: Mapping, place: T) => void,
  ): void {
    if (!this.traits[trait]) return;
    let taken = false;
    for (const place of this.choices.shuffled(places)) {
      if (!taken || (!this.limits.once?.(trait) && this.choices.chance(percent)))
        taken = this.attempt((draft) => change(draft, place)) || taken;
    }
  }
}

export function decorate(
  mapping: Mapping,
  choices: Choices,
  traits: Swarm['traits'],
  limits: Limits = {},
): Mapping {
  const draft = new Draft(mapping, choices, traits, limits);
  for (const { generate } of STAGED) generate?.(draft);
  return draft.mapping;
}
