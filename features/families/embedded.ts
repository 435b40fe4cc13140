/** Values that group some of an entity's fields and links in an object of their own. */
import { omit } from '../../base/collections.js';
import { assignmentsOf } from '../../scenario/embedded.js';
import type { EntitySpec, FieldSpec, Scenario } from '../../scenario/format.js';
import { entityOfObject } from '../../scenario/step-names.js';
import { withFieldSpecs, withoutEntityOption, withRelations } from '../edits.js';
import { family } from '../family.js';

const weights = {
  embedded: 50,
  settings: 40,
  columns: 60,
  'partial-state': 40,
  'direct-writes': 40,
  mixed: 40,
};

export const embedded = family({
  features: {
    embedded: {
      entity: (entity) => !!entity.embedded,
      weights: {
        embedded: 100,
        supplied: 30,
        settings: 30,
        columns: 10,
        'partial-state': 25,
        'direct-writes': 18,
        mixed: 8,
      },
    },
    'nested-embedded': {
      entity: (entity) => !!entity.embedded?.some(({ path }) => path.length > 1),
      weights,
    },
    'embedded-link': { end: ({ path }) => !!path, weights },
    'json-embedded': { entity: (entity) => !!entity.embedded?.some(({ document }) => document), weights },
    'unmapped-json-entry': {
      entity: (entity) => !!entity.embedded?.some(({ document }) => document?.unmapped),
      weights,
    },
    'null-embedded': {
      step: (step) => step.op === 'embed' && step.values === null,
      weights: { embedded: 80, mixed: 50 },
    },
  },
  needs: {
    'nested-embedded': ['embedded'],
    'embedded-link': ['embedded'],
    'json-embedded': ['embedded'],
    'unmapped-json-entry': ['json-embedded'],
    'null-embedded': ['embedded'],
  },
  options: ['field.in', 'relation.in', 'entity.documents'],
  stage: 'behaviour',
  generate(decorator) {
    const { choices, traits } = decorator;
    if (!traits.embedded) return;
    const add = (spec: EntitySpec, fields: Record<string, FieldSpec>): void => {
      spec.fields = { ...spec.fields, ...fields };
    };
    decorator.entities('embedded', 60, (spec) => {
      for (const field of Object.values(spec.fields ?? {}))
        if ((field.type || field.array) && choices.chance(50)) field.in = 'address';
      add(spec, { city: { in: 'address' }, ...(choices.chance(70) && { street: { in: 'address' } }) });
      if (traits['nested-embedded'] && choices.chance(70))
        add(spec, {
          latitude: { in: 'address.geo' },
          ...(choices.chance(50) && { longitude: { in: 'address.geo' } }),
        });
    });
    decorator.relations('embedded-link', 50, (relation) => {
      // Only a one-way link can be embedded, and few relations are drawn as one.
      relation.inverse = { entity: relation.inverse.entity };
      relation.in = traits['nested-embedded'] && choices.chance(25) ? 'address.geo' : 'address';
    });
    decorator.entities('json-embedded', 50, (spec) => {
      add(spec, { phone: { in: 'contact' }, extension: { type: 'integer', in: 'contact' } });
      if (traits['nested-embedded'] && choices.chance(60)) add(spec, { mailbox: { in: 'contact.backup' } });
      spec.documents = { contact: traits['unmapped-json-entry'] ? { unmapped: true } : {} };
    });
  },
  without(scenario) {
    const inColumns = withoutEntityOption(scenario, 'documents');
    const flat = withFieldSpecs(withPartsSet(inColumns), (field) => omit(field, 'in'));
    return [withRelations(flat, (relation) => omit(relation, 'in')), inColumns];
  },
  simpler({ documents, ...spec }) {
    const plain = Object.fromEntries(Object.keys(documents ?? {}).map((name) => [name, {}]));
    return documents ? [{ ...spec, documents: plain }] : [];
  },
  words: {
    members: ({ documents = {} }) =>
      Object.entries(documents).map(
        ([name, { unmapped }]) => `${name} as JSON${unmapped ? ' with an unmapped entry' : ''}`,
      ),
  },
});

/** Each part is set by itself, where a step gave a whole new value. */
function withPartsSet(scenario: Scenario): Scenario {
  const steps = scenario.steps.flatMap((step) => {
    const entity = step.op === 'embed' && entityOfObject(scenario, step.object);
    return entity ? assignmentsOf(entity, step) : [step];
  });
  return { ...scenario, steps };
}
