/** How to tell the options and the steps that every ORM has. They name no finding, but combinations count them. */
import type { Step } from '../scenario/format.js';
import type { RelationLayout } from '../scenario/layout.js';
import { modelOf } from '../scenario/layout-of.js';
import { type Edge, reaches } from '../scenario/reachability.js';
import { basics } from './families/basics.js';
import { type Definition, family } from './family.js';
import type { SHAPE_TRAITS } from './traits.js';

function kind(name: RelationLayout['kind']): Definition {
  return { relation: (relation) => relation.kind === name };
}

function op(name: Step['op']): Definition {
  return { step: (step) => step.op === name };
}

const mappings = {
  'many-to-one': kind('many-to-one'),
  'one-to-one': kind('one-to-one'),
  'many-to-many': kind('many-to-many'),
  'one-way-one-to-many': basics.features['one-way-one-to-many'],
  'one-way': { relation: ({ inverse }) => !inverse.property },
  'self-reference': { relation: ({ owner, inverse }) => owner.entity === inverse.entity },
  'type-cycle': {
    scenario({ mapping }) {
      const edges = modelOf(mapping).owners.map(({ entity, target }): Edge => [entity, target]);
      return edges.some(([from, to]) => from !== to && reaches(edges, to, from));
    },
  },
  required: { relation: ({ required }) => required },
  'required-cycle': basics.features['required-cycle'],
  'on-delete': { relation: ({ onDelete }) => onDelete !== 'no-action' },
  unique: { entity: ({ fields }) => fields.some(({ unique }) => unique) },
  'generated-key': { entity: ({ key }) => key === 'generated', factor: 'key' },
  'persist-cascade': { end: ({ cascade }) => cascade.includes('persist') },
  'remove-cascade': { end: ({ cascade }) => cascade.includes('remove') },
  'upward-remove-cascade': {
    relation: ({ kind, owner }) => kind.startsWith('many') && owner.cascade.includes('remove'),
  },
  'orphan-removal': { end: ({ orphanRemoval }) => orphanRemoval },
  'one-to-one-orphan-removal': basics.features['one-to-one-orphan-removal'],
} satisfies Record<(typeof SHAPE_TRAITS)[number], Definition>;

export const shapes = family({
  features: {
    ...mappings,
    'assigned-key': { entity: ({ key }) => key === 'assigned', factor: 'key' },
    loaded: { step: (step) => step.op === 'load' && !step.with && !step.only, factor: 'load' },
    'loaded-with-relations': { step: (step) => step.op === 'load' && !!step.with, factor: 'load' },
    reference: { ...op('reference'), factor: 'load' },
    new: op('new'),
    remove: op('remove'),
    set: { step: (step) => step.op === 'set' && step.value !== null },
    'set-null': { step: (step) => step.op === 'set' && step.value === null },
    add: op('add'),
    drop: op('drop'),
    clear: op('clear'),
    replace: op('replace'),
    assign: op('assign'),
  },
  needs: {
    'orphan-removal': ['many-to-one'],
    'required-cycle': ['required', 'type-cycle'],
    'one-to-one-orphan-removal': ['one-to-one'],
  },
});
