/** What a file in families/ says about its features: how each is detected, generated, shrunk and worded. */
import type { EntitySpec, FieldSpec, Mapping, RelationSpec, Scenario, Step } from '../scenario/format.js';
import type { EndLayout, EntityLayout, RelationLayout } from '../scenario/layout.js';
import type { Choices } from './choices.js';
import type { BasicTrait, SuiteName } from './traits.js';

/** Something that a profile can rule out. It has one detector at most. */
export interface Definition {
  entity?(entity: EntityLayout): boolean;
  relation?(relation: RelationLayout): boolean;
  end?(end: EndLayout): boolean;
  step?(step: Step): boolean;
  scenario?(scenario: Pick<Scenario, 'mapping' | 'given' | 'steps'>): boolean;
  /** An outside worker has it without listing it under `can`. */
  isBasic?: true;
  /** It changes nothing that is written, so it never names a finding. */
  isIncidental?: true;
  /** Makes it a trait. The chance, in percent, that each suite switches it on. `others` stands for those that are not named. */
  weights?: Partial<Record<SuiteName | 'others', number>>;
  /**
   * What it is a level of, in combinations. By default a feature of steps and values is a kind of step, and one of
   * mappings is a factor by itself.
   */
  factor?: 'key' | 'load' | 'step';
}

/** The parts of a mapping that have options. */
export interface Specs {
  entity: EntitySpec;
  field: FieldSpec;
  relation: RelationSpec;
  end: RelationSpec['inverse'];
}

export type Option = { [Place in keyof Specs]: `${Place}.${keyof Specs[Place] & string}` }[keyof Specs];

/** Changes a mapping that is being generated. A change that would make it invalid is left out. */
export interface Decorator<Trait extends string> {
  readonly mapping: Mapping;
  readonly choices: Choices;
  readonly traits: Record<Trait | BasicTrait, boolean>;
  attempt(change: (draft: Mapping) => void): boolean;
  /** If the trait is on, changes one entity that takes the change, and each other one by this chance. */
  entities(
    trait: Trait,
    percent: number,
    change: (spec: EntitySpec, name: string, draft: Mapping) => void,
  ): void;
  relations(trait: Trait, percent: number, change: (relation: RelationSpec) => void): void;
}

/** A mapping is decorated in this order, since each stage builds on the earlier ones, and shrunk in reverse. */
export const STAGES = ['keys', 'subtypes', 'properties', 'behaviour', 'restrictions'] as const;

export type Words = (string | false | undefined)[];

/** Features that share code. */
export interface Family<Features = Record<string, Definition>, Owned extends Option = Option> {
  features: Features;
  /** The options of the scenario format that turn them on. The shrinker leaves out each in turn. */
  options?: Owned[];
  stage?: (typeof STAGES)[number];
  /** The traits without which a feature cannot occur. */
  needs?: { [Name in keyof Features]?: string[] };
  /** With this, the family's traits hold for a batch. Without it they change with each case. */
  generate?(decorator: Decorator<keyof Features & string>): void;
  /** The scenario with a feature gone everywhere at once, since its last use keeps it a circumstance. */
  without?(scenario: Scenario): Scenario[];
  /** Plainer forms of an entity that still have the option. */
  simpler?(spec: EntitySpec): EntitySpec[];
  /** How a report says its options. `members` come after an entity's fields. */
  words?: { [Place in keyof Specs]?: (spec: Specs[Place]) => Words } & { members?(spec: EntitySpec): Words };
}

export function family<Features extends Record<string, Definition>, Owned extends Option = never>(
  definition: Family<Features, Owned>,
): Family<Features, Owned> {
  return definition;
}
