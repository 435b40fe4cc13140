/** Unique constraints over several properties, and checks that wait for the commit. */

import { ownedToOnes } from '../../scenario/layout-of.js';
import { withoutEntityOption } from '../edits.js';
import { family } from '../family.js';

export const constraints = family({
  features: {
    'composite-unique': { entity: ({ unique }) => unique.length > 0, weights: { keys: 30, mixed: 10 } },
    'deferred-key': { relation: ({ deferred }) => deferred, weights: { keys: 20, cycles: 70, mixed: 8 } },
    'deferred-unique': {
      entity: ({ fields, unique }) => [...fields, ...unique].some(({ deferred }) => deferred),
      weights: { keys: 15, mixed: 6 },
    },
  },
  needs: { 'deferred-unique': ['unique'] },
  options: ['entity.unique', 'field.deferred', 'relation.deferred'],
  stage: 'properties',
  generate(decorator) {
    const { choices } = decorator;
    decorator.entities('composite-unique', 40, (spec, name, draft) => {
      const other =
        choices.pick([...ownedToOnes(draft, name).map(({ owner }) => owner.property), 'note']) ?? '';
      spec.fields = { ...spec.fields, slot: {} };
      spec.unique = [{ properties: [other, 'slot'] }];
    });
    decorator.entities('deferred-unique', 60, (spec) => {
      for (const constraint of [
        ...Object.values(spec.fields ?? {}).filter(({ unique }) => unique),
        ...(spec.unique ?? []),
      ]) {
        constraint.deferred = true;
      }
    });
    decorator.relations('deferred-key', 75, (relation) => Object.assign(relation, { deferred: true }));
  },
  without: (scenario) => [withoutEntityOption(scenario, 'unique')],
  simpler(spec) {
    const { unique, ...rest } = spec;
    if (!unique) return [];
    // A constraint over several properties may be doing the work of one over a single field.
    const fields = unique.flatMap(({ properties }) => properties).filter((name) => spec.fields?.[name]);
    return [
      { ...spec, unique: unique.map(({ properties }) => ({ properties })) },
      ...fields.map((name) => ({ ...rest, fields: { ...spec.fields, [name]: { unique: true } } })),
    ];
  },
  words: {
    field: ({ deferred }) => [deferred && 'deferred'],
    relation: ({ deferred }) => [deferred && 'deferred'],
    members: ({ unique = [] }) =>
      unique.map(
        ({ properties, deferred }) => `${deferred ? 'deferred ' : ''}unique ${properties.join('+')}`,
      ),
  },
});
