/** Names the parts of a shrunk scenario after their roles, so that it reads like an example from a manual. */

import { groupBy } from '../../base/collections.js';
import { capitalized } from '../../base/text.js';
import type { Mapping, RelationKind, RelationSpec, Scenario } from '../../scenario/format.js';
import { lineageOf } from '../../scenario/layout-of.js';
import { entitiesOfObjects, madeIn } from '../../scenario/step-names.js';
import { plainText } from '../graph.js';
import { type Names, renamed } from './rename.js';
import { rewrite } from './rewrite.js';

type Roles = Record<RelationKind, [owner: string[], inverse: string[]]>;

const [CHILDREN, PARENTS] = [
  ['Child', 'Toy', 'Photo'],
  ['Parent', 'School', 'Town'],
];
const [MEMBERS, HOLDERS] = [
  ['Task', 'Step'],
  ['Project', 'Board'],
];

/** The second set sorts each pair the other way round, for an ORM that writes tables in the order of their names. */
const CASTS: Roles[] = [
  {
    'many-to-one': [CHILDREN, PARENTS],
    'one-to-many': [PARENTS, CHILDREN],
    'one-to-one': [
      ['Person', 'Car'],
      ['Passport', 'Address'],
    ],
    'many-to-many': [
      ['Post', 'Course'],
      ['Tag', 'Topic'],
    ],
  },
  {
    'many-to-one': [MEMBERS, HOLDERS],
    'one-to-many': [HOLDERS, MEMBERS],
    'one-to-one': [
      ['Account', 'Car'],
      ['Profile', 'Engine'],
    ],
    'many-to-many': [
      ['Student', 'Post'],
      ['Course', 'Label'],
    ],
  },
];

/** The properties of a relation from an entity to itself. */
const SELF: Record<RelationKind, [owner: string, inverse: string]> = {
  'many-to-one': ['parent', 'children'],
  'one-to-many': ['children', 'parent'],
  'one-to-one': ['next', 'previous'],
  'many-to-many': ['links', 'backlinks'],
};

const ORDINALS = ['', 'other', 'third', 'fourth'];
const SUBTYPES = ['Special', 'Other', 'Third'];

/** The most natural first. The last keeps the mapping's names. Some may be invalid. */
export function* withNaturalNames(scenario: Scenario): Iterable<Scenario> {
  for (const cast of CASTS) yield withObjectNames(renamed(scenario, namesFor(scenario.mapping, cast)), true);
  yield withObjectNames(scenario, true);
  yield withObjectNames(scenario, false);
}

function lowered(name: string): string {
  return name.replace(/^./, (letter) => letter.toLowerCase());
}

function plural(name: string): string {
  if (/child$/i.test(name)) return `${name}ren`;
  return name.endsWith('s') ? `${name}es` : `${name}s`;
}

function rootOf(mapping: Mapping, entity: string): string {
  return lineageOf(mapping, entity).find((name) => !mapping.entities[name]?.extends) ?? entity;
}

function namesFor(mapping: Mapping, cast: Roles): Names {
  const entities = entityNames(mapping, cast);
  const properties = new Map<string, string>();
  const taken = new Set<string>();
  const name = ({ entity, property }: RelationSpec['inverse'], plain: string): void => {
    const forms = ORDINALS.map((ordinal) => (ordinal ? ordinal + capitalized(plain) : plain));
    const free = forms.find((form) => !taken.has(`${rootOf(mapping, entity)}.${form}`));
    if (!property || !free) return;
    taken.add(`${rootOf(mapping, entity)}.${free}`);
    properties.set(`${entity}.${property}`, free);
  };
  for (const { kind, owner, inverse } of mapping.relations ?? []) {
    const after = ({ entity }: RelationSpec['inverse'], isMany: boolean): string => {
      const one = lowered(entities.get(rootOf(mapping, entity)) ?? entity);
      return isMany ? plural(one) : one;
    };
    const isSelf = rootOf(mapping, owner.entity) === rootOf(mapping, inverse.entity);
    name(owner, isSelf ? SELF[kind][0] : after(inverse, kind.endsWith('many')));
    name(inverse, isSelf ? SELF[kind][1] : after(owner, kind.startsWith('many')));
  }
  return { entities, properties };
}

function entityNames(mapping: Mapping, cast: Roles): Map<string, string> {
  const { entities, relations = [] } = mapping;
  const names = new Map<string, string>();
  const give = (entity: string, choices: string[]): void => {
    const free = choices.find((choice) => ![...names.values()].includes(choice));
    if (!names.has(entity) && free) names.set(entity, free);
  };
  for (const { kind, owner, inverse } of relations) {
    if (rootOf(mapping, owner.entity) === rootOf(mapping, inverse.entity)) continue;
    give(rootOf(mapping, owner.entity), cast[kind][0]);
    give(rootOf(mapping, inverse.entity), cast[kind][1]);
  }
  for (const { owner } of relations) give(rootOf(mapping, owner.entity), ['Node', 'Folder']);
  for (const entity of Object.keys(entities)) give(rootOf(mapping, entity), ['Item', 'Note']);
  for (const entity of Object.keys(entities))
    give(
      entity,
      SUBTYPES.map((prefix) => prefix + (names.get(rootOf(mapping, entity)) ?? entity)),
    );
  return names;
}

/** `parent`, or `parent1` and `parent2` where there are several, and `newParent` for one that the program makes. */
function withObjectNames(scenario: Scenario, hasPlainTexts: boolean): Scenario {
  const stem = ([name, entity]: [string, string]): string => {
    const isNew = madeIn(scenario).some(([made]) => made === name);
    return isNew ? `new${entity}` : lowered(entity);
  };
  const names = new Map<string, string>();
  for (const [prefix, objects] of groupBy(entitiesOfObjects(scenario), stem))
    for (const [index, [name]] of objects.entries())
      names.set(name, objects.length > 1 ? `${prefix}${index + 1}` : prefix);
  const texts = new Map<string, string>();
  const text = (value: string): string => {
    if (!texts.has(value)) texts.set(value, plainText(texts.size));
    return texts.get(value) ?? value;
  };
  return rewrite(scenario, { object: (name) => names.get(name), ...(hasPlainTexts && { text }) });
}
