/** Every mapping of one relation, with every short sequence of steps. No chance is involved. */

import {
  type Cascade,
  FORMAT,
  kindSchema,
  type Mapping,
  onDeleteSchema,
  type RelationSpec,
  type Scenario,
  type Step,
} from '../scenario/format.js';
import { modelOf } from '../scenario/layout-of.js';
import { mappingProblems } from '../scenario/validation/mapping.js';

export const MAX_BOUND = 4;

export interface Enumeration {
  /** The most steps between the opening loads and the last flush. */
  bound: number;
  count: number;
  /** Shorter sequences come first, and those of one length and one mapping lie together. */
  caseAt(index: number): Scenario;
}

const CASCADES: Cascade[][] = [[], ['persist'], ['remove'], ['persist', 'remove']];
const OBJECTS: Record<string, string[]> = { Cup: ['cup1', 'cup2'], Tray: ['tray1', 'tray2'] };

type End = RelationSpec['inverse'];

function endsOf(entity: string, property: string): (End & { property: string })[] {
  return CASCADES.flatMap((cascade) =>
    [false, true].map((orphanRemoval) => ({
      entity,
      property,
      ...(cascade.length > 0 && { cascade }),
      ...(orphanRemoval && { orphanRemoval }),
    })),
  );
}

const STORAGES: Partial<RelationSpec>[] = [
  { joinTable: true },
  ...[false, true].flatMap((required) =>
    onDeleteSchema.options.map((onDelete) => ({
      ...(required && { required }),
      ...(onDelete !== 'no-action' && { onDelete }),
    })),
  ),
];

/** Every combination of options is tried, and validation says which of them are mappings. */
export function oneRelationMappings(): Mapping[] {
  return kindSchema.options.flatMap((kind) => {
    const owners = endsOf('Cup', kind.endsWith('many') ? 'trays' : 'tray');
    const inverses = [{ entity: 'Tray' }, ...endsOf('Tray', kind.startsWith('many') ? 'cups' : 'cup')];
    // A many-to-many has a link table with or without the option.
    const storages = STORAGES.filter(({ joinTable }) => !joinTable || kind === 'one-to-many');
    return owners
      .flatMap((owner) =>
        inverses.flatMap((inverse) => storages.map((storage) => ({ kind, owner, inverse, ...storage }))),
      )
      .map((relation) => ({ entities: { Cup: {}, Tray: {} }, relations: [relation] }))
      .filter((mapping) => mappingProblems(mapping).length === 0);
  });
}

interface Stage {
  scenario: Scenario;
  alphabet: Step[];
}

/** Two objects are stored and linked. Of the two others one is stored and one is new, so that no required key lacks. */
function stageOf(mapping: Mapping): Stage {
  const { entities, owners } = modelOf(mapping);
  const [owner] = owners;
  const fresh = owner?.opposite.holdsKey
    ? { object: 'tray2', entity: 'Tray' }
    : { object: 'cup2', entity: 'Cup' };
  const stored = Object.entries(OBJECTS).flatMap(([entity, names]) =>
    names.filter((name) => name !== fresh.object).map((name) => ({ name, entity })),
  );
  const link = { [owner?.property ?? '']: owner?.many ? ['tray1'] : 'tray1' };
  const given = Object.fromEntries(
    stored.map(({ name, entity }) => [name, { entity, ...(name === 'cup1' && { values: link }) }]),
  );
  const loads = stored.map(
    ({ name, entity }): Step => ({
      op: 'load',
      object: name,
      with: [...(entities.get(entity)?.properties.keys() ?? [])],
    }),
  );
  const edits = [...entities.values()].flatMap(({ name, properties }) =>
    [...properties.values()].flatMap(({ property, many, target }) =>
      (OBJECTS[name] ?? []).flatMap((object): Step[] => {
        const members = OBJECTS[target] ?? [];
        return many
          ? members.flatMap((member) =>
              (['add', 'drop'] as const).map((op) => ({ op, object, property, member })),
            )
          : [...members, null].map((value) => ({ op: 'set', object, property, value }));
      }),
    ),
  );
  const alphabet: Step[] = [
    ...edits,
    { op: 'persist', object: fresh.object },
    ...stored.map(({ name }): Step => ({ op: 'remove', object: name })),
    { op: 'flush' },
  ];
  return {
    scenario: { format: FORMAT, mapping, given, steps: [...loads, { op: 'new', ...fresh }] },
    alphabet,
  };
}

export function enumerate(bound: number, mappings = oneRelationMappings()): Enumeration {
  const stages = mappings.map(stageOf);
  let count = 0;
  const blocks = Array.from({ length: bound }, (_, index) => index + 1).flatMap((length) =>
    stages.map((stage) => {
      const first = count;
      count += stage.alphabet.length ** length;
      return { ...stage, length, first };
    }),
  );
  return {
    bound,
    count,
    caseAt(index) {
      const block = blocks.findLast(({ first }) => first <= index);
      if (!block || index >= count) throw new RangeError(`there is no case ${index}`);
      const { scenario, alphabet, length, first } = block;
      const steps = Array.from({ length }, (_, place) => {
        const digit = Math.floor((index - first) / alphabet.length ** (length - 1 - place)) % alphabet.length;
        return alphabet[digit] as Step;
      });
      return { ...scenario, steps: [...scenario.steps, ...steps, { op: 'flush' }] };
    },
  };
}
