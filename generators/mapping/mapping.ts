/** Random mappings of one to five entities. */

import type { Choices } from '../../features/choices.js';
import type { Cascade, EntitySpec, Mapping, RelationKind, RelationSpec } from '../../scenario/format.js';
import { usesLinkTable } from '../../scenario/layout-of.js';
import { type Edge, reaches } from '../../scenario/reachability.js';

import type { Swarm } from '../recipe.js';
import { decorate } from './decorate.js';

type Traits = Swarm['traits'];

const NOUNS = ['Cup', 'Tray', 'Desk', 'Lamp', 'Herb', 'Pot', 'Jar', 'Rack'];
const ADJECTIVES = [
  'spare',
  'main',
  'old',
  'best',
  'last',
  'odd',
  'top',
  'next',
  'first',
  'lost',
  'big',
  'tiny',
];
const KINDS: [RelationKind, number][] = [
  ['many-to-one', 5],
  ['one-to-one', 3],
  ['many-to-many', 3],
  ['one-to-many', 4],
];

export function randomMapping(choices: Choices, { traits }: Swarm): Mapping {
  return decorate(randomShape(choices, traits), choices, traits);
}

/** Entities and relations, with none of the features that families add. */
export function randomShape(choices: Choices, traits: Traits, isSmall = false): Mapping {
  const isCyclic = traits['self-reference'] || traits['type-cycle'];
  const alone = traits['self-reference'] && !(isSmall && traits['type-cycle']) ? 3 : 0;
  const weights = isSmall ? [alone, 8, isCyclic ? 0 : 6] : [alone, 8, 6, 2, 1];
  const count = choices.weighted(weights.map((weight, index) => [index + 1, weight] as const));
  const names = choices.shuffled(NOUNS).slice(0, count);
  const entities = Object.fromEntries(names.map((name) => [name, entity(choices, traits)]));
  const relations: RelationSpec[] = [];
  const [first, ...others] = shape(choices, traits, names);
  const edges = isSmall ? choices.shuffled(others.slice(0, isCyclic ? 2 : 1)).slice(0, 1) : others;
  for (const [from, to] of first ? [first, ...edges] : [])
    relations.push(relation(choices, traits, from, to, relations));
  return { entities, relations };
}

function entity(choices: Choices, traits: Traits): EntitySpec {
  const fields: EntitySpec['fields'] = { note: {} };
  if (traits.unique && choices.chance(70)) {
    fields.code = traits.required && choices.chance(25) ? { unique: true, required: true } : { unique: true };
  }
  return traits['generated-key'] && choices.chance(65) ? { key: 'generated', fields } : { fields };
}

/** A spanning tree with random directions, and then the edges that make diamonds, cycles and self-references. */
function shape(choices: Choices, traits: Traits, names: string[]): Edge[] {
  const any = (among: string[]): string => choices.pick(among) ?? '';
  const edges = names.slice(1).map((name, index): Edge => {
    const earlier = any(names.slice(0, index + 1));
    return choices.chance(50) ? [name, earlier] : [earlier, name];
  });
  if (traits['self-reference']) {
    const name = any(names);
    edges.push([name, name]);
  }
  if (traits['type-cycle']) {
    const pairs = names.flatMap((to) => names.map((from): Edge => [from, to]));
    const back = choices.pick(pairs.filter(([from, to]) => from !== to && reaches(edges, to, from)));
    if (back) edges.push(back);
  }
  for (let extra = choices.pick([0, 0, 0, 1, 1, 2]) ?? 0; extra > 0; extra--) {
    const [from, to] = [any(names), any(names)];
    const closesCycle = reaches(edges, to, from);
    if (!closesCycle || traits[from === to ? 'self-reference' : 'type-cycle']) edges.push([from, to]);
  }
  return edges;
}

function relation(
  choices: Choices,
  traits: Traits,
  from: string,
  to: string,
  earlier: RelationSpec[],
): RelationSpec {
  const kind =
    choices.weighted(
      KINDS.filter(([name]) => traits[name === 'one-to-many' ? 'one-way-one-to-many' : name]),
    ) ?? 'many-to-one';
  const twoWay = kind !== 'one-to-many' && !(traits['one-way'] && choices.chance(45));
  const taken = (name: string): string[] =>
    earlier
      .flatMap(({ owner, inverse }) => [owner, inverse])
      .flatMap((end) => (end.entity === name && end.property) || []);
  const property = propertyName(to, kind.endsWith('many'), taken(from));
  const spec: RelationSpec = { kind, owner: { entity: from, property }, inverse: { entity: to } };
  if (twoWay) {
    const others = [...taken(to), ...(from === to ? [property] : [])];
    spec.inverse.property = propertyName(from, kind.startsWith('many'), others);
  }
  if (kind === 'one-to-many' && choices.chance(45)) spec.joinTable = true;

  // Remove cascades usually run from a parent down to its children, and only one way.
  const parentSide =
    kind === 'many-to-one' || (kind === 'one-to-one' && twoWay && choices.chance(50)) ? 'inverse' : 'owner';
  for (const side of twoWay ? (['owner', 'inverse'] as const) : (['owner'] as const)) {
    const downward = side === parentSide && kind !== 'many-to-many';
    const cascade: Cascade[] = [];
    if (traits['persist-cascade'] && choices.chance(downward ? 80 : 45)) cascade.push('persist');
    if (
      downward
        ? traits['remove-cascade'] && choices.chance(65)
        : traits['upward-remove-cascade'] && choices.chance(35)
    ) {
      cascade.push('remove');
    }
    // Few mappings cascade remove both ways, and not every ORM takes them.
    if (spec.owner.cascade?.includes('remove') && cascade.at(-1) === 'remove' && choices.chance(80))
      cascade.pop();
    if (cascade.length > 0) spec[side].cascade = cascade;
    const orphans = traits[kind === 'one-to-one' ? 'one-to-one-orphan-removal' : 'orphan-removal'];
    if (downward && orphans && choices.chance(75)) spec[side].orphanRemoval = true;
  }
  if (!usesLinkTable(spec)) constrainKey(choices, traits, spec, earlier);
  return spec;
}

function constrainKey(choices: Choices, traits: Traits, spec: RelationSpec, earlier: RelationSpec[]): void {
  const keyEdge = ({ kind, owner, inverse }: RelationSpec): Edge =>
    kind === 'one-to-many' ? [inverse.entity, owner.entity] : [owner.entity, inverse.entity];
  const [from, to] = keyEdge(spec);
  const closesCycle = reaches(earlier.filter((other) => other.required).map(keyEdge), to, from);
  const isCyclic = traits['required-cycle'];
  if (traits.required && choices.chance(isCyclic ? 90 : 60) && (!closesCycle || isCyclic))
    spec.required = true;
  if (traits['on-delete'] && choices.chance(65)) {
    spec.onDelete = spec.required || choices.chance(50) ? 'cascade' : 'set-null';
  }
}

function propertyName(target: string, many: boolean, taken: string[]): string {
  const noun = many ? `${target}s` : target;
  const names = [noun.toLowerCase(), ...ADJECTIVES.map((adjective) => adjective + noun)];
  return names.find((name) => !taken.includes(name)) ?? `other${noun}${taken.length}`;
}
