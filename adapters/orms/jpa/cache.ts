/** The second-level cache: which entities it takes, and where Hibernate keeps them. */

import { indexLayout } from '../../../scenario/ends.js';
import type { EntityLayout } from '../../../scenario/layout.js';
import type { ClassSource } from './mapping/class-source.js';
import { hasSetting, type Printing } from './mapping/printing.js';

export const REGION_FACTORY = 'MapCache';

/**
 * A cache keeps what the objects held, so it takes no hierarchy whose rows can come to differ from that. Hibernate
 * leaves collections and inverse ends out of an entity's entry, and the others do not.
 */
export function isCacheable(printing: Printing, root: EntityLayout): boolean {
  if (!hasSetting(printing, 'second-level-cache')) return false;
  const family = [...indexLayout(printing.mapping.layout).entities.values()].filter(
    (entity) => entity.root === root.table,
  );
  const cachesAllEnds = printing.vendor.name !== 'hibernate';
  return family.every(
    ({ fields, ends, readOnly }) =>
      !readOnly &&
      fields.every(
        ({ insertable, updatable, naturalId }) => naturalId || (insertable !== false && updatable !== false),
      ) &&
      ends.every(({ holdsKey, relation, property }) =>
        holdsKey ? relation.onDelete === 'no-action' && !relation.readOnly : !(cachesAllEnds && property),
      ),
  );
}

const METHODS = `@Override
@SuppressWarnings("rawtypes")
protected void prepareForUse(SessionFactoryOptions options, Map settings) {}

@Override
protected void releaseFromUse() {}

@Override
protected DomainDataStorageAccess createDomainDataStorageAccess(
    DomainDataRegionConfig config, DomainDataRegionBuildingContext context) {
  return new Entries();
}

@Override
protected DomainDataStorageAccess createQueryResultsRegionStorageAccess(
    String name, SessionFactoryImplementor factory) {
  return new Entries();
}

@Override
protected DomainDataStorageAccess createTimestampsRegionStorageAccess(
    String name, SessionFactoryImplementor factory) {
  return new Entries();
}

private static class Entries implements DomainDataStorageAccess {
  private final Map<Object, Object> entries = new LinkedHashMap<>();

  @Override
  public Object getFromCache(Object key, SharedSessionContractImplementor session) {
    return entries.get(key);
  }

  @Override
  public void putIntoCache(Object key, Object value, SharedSessionContractImplementor session) {
    entries.put(key, value);
  }

  @Override
  public boolean contains(Object key) {
    return entries.containsKey(key);
  }

  @Override
  public void evictData() {
    entries.clear();
  }

  @Override
  public void evictData(Object key) {
    entries.remove(key);
  }

  @Override
  public void release() {}
}`;

/** Hibernate has the logic of a cache but no storage. A map spares the project a library for that. */
export function cacheClasses(printing: Printing): ClassSource[] {
  if (printing.vendor.name !== 'hibernate' || !hasSetting(printing, 'second-level-cache')) return [];
  const supertypes = ' extends RegionFactoryTemplate';
  return [{ name: REGION_FACTORY, annotations: [], supertypes, attributes: [], methods: [METHODS] }];
}
