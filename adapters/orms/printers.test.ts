/** Each ORM's one printer of mappings. */
import { describe, expect, it } from 'vitest';
import { optionsOn } from '../../features/registry.js';
import { batchOf } from '../../generators/batch.js';
import { predict } from '../../oracle/predict.js';
import { profileFor } from '../../oracle/profile/profile.js';
import { layoutOf } from '../../scenario/layout-of.js';
import { LONG_SUITES } from '../../suites/registry.js';
import { skipFor } from '../../testing/requires.js';
import { TargetError } from '../target-error.js';
import { ORMS } from './registry.js';

/** What the ORM has no way, or no need, to be told. */
const UNDECLARED = {
  'mikro-orm': ['end.collection'],
  typeorm: ['end.collection'],
  // Every column is a plain attribute there.
  sqlalchemy: ['relation.keyField'],
  hibernate: ['field.deferred', 'relation.deferred'],
  eclipselink: ['field.deferred', 'relation.deferred'],
};

const MAPPINGS = Array.from({ length: 260 }, (_, batch) => batchOf(LONG_SUITES, 1, batch)(0).mapping);

function partsOf({ entities, relations = [] }) {
  return {
    entity: Object.values(entities),
    field: Object.values(entities).flatMap(({ fields = {} }) => Object.values(fields)),
    relation: relations,
    end: relations.flatMap(({ owner, inverse }) => [owner, inverse]),
  };
}

function without(mapping, place, option) {
  const copy = structuredClone(mapping);
  for (const part of partsOf(copy)[place]) delete part[option];
  return copy;
}

describe.each(ORMS)('$name', (orm) => {
  it('declares each option that its profile does not rule out', async (context) => {
    const { print } = await orm
      .install({ release: { kind: 'default' }, dialect: 'postgres', notify: () => {} })
      .catch((error) =>
        error instanceof TargetError ? skipFor(context, error.message) : Promise.reject(error),
      );
    const profile = profileFor(orm.profile, orm.version);
    const [used, declared] = [new Set(), new Set()];
    for (const mapping of MAPPINGS) {
      if (!predict({ format: 1, mapping, steps: [] }, profile).supported) continue;
      for (const [place, parts] of Object.entries(partsOf(mapping))) {
        for (const option of optionsOn(place).filter((name) => parts.some((part) => name in part))) {
          const sources = [mapping, without(mapping, place, option)].map((one) =>
            JSON.stringify(print(layoutOf(one))),
          );
          used.add(`${place}.${option}`);
          if (sources[0] !== sources[1]) declared.add(`${place}.${option}`);
        }
      }
    }
    expect(declared.size).toBeGreaterThan(5);
    expect([...used].filter((name) => !declared.has(name) && !UNDECLARED[orm.name]?.includes(name))).toEqual(
      [],
    );
  });
});
