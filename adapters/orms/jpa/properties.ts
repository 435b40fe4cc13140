/** The properties of a persistence unit, before the user's own. */
import type { Setting } from '../../../scenario/format.js';
import type { Dialect } from '../../worker/protocol.js';
import { REGION_FACTORY } from './cache.js';
import { PACKAGE } from './java/imports.js';
import { hasInterceptor, INTERCEPTOR } from './mapping/listeners.js';
import type { Printing } from './mapping/printing.js';
import { majorOf, type Vendor } from './providers.js';

type Properties = Record<string, string>;

const DICTIONARY = 'openjpa.jdbc.DBDictionary';

/** Hibernate 8 would otherwise start a validator in any mode, and size its columns by the constraints. */
const NO_CONSTRAINTS_IN_SCHEMA = { 'hibernate.validator.apply_to_ddl': 'false' };

/** What the worker and an exported test both need. */
export function sharedProperties({ name, version }: Vendor, dialect: Dialect): Properties {
  if (name === 'eclipselink') return { 'eclipselink.weaving': 'true' };
  if (name === 'openjpa')
    return {
      'openjpa.DynamicEnhancementAgent': 'false',
      // It orders statements only by the foreign keys that it knows of, and assumes none.
      'openjpa.jdbc.MappingDefaults':
        'jpa(ForeignKeyDeleteAction=restrict,JoinForeignKeyDeleteAction=restrict)',
      // Its dictionary does not know that MariaDB has sequences.
      ...(dialect === 'mariadb' && {
        [DICTIONARY]: 'NextSequenceQuery="SELECT NEXT VALUE FOR {0}"',
      }),
    };
  if (dialect === 'sqlite') return { 'hibernate.dialect': 'org.hibernate.community.dialect.SQLiteDialect' };
  // It takes any server behind MariaDB's driver for MariaDB. Before 6 a dialect has no version.
  const mysql = `org.hibernate.dialect.MySQL${majorOf(version) < 6 ? '8' : ''}Dialect`;
  return dialect === 'mysql' ? { 'hibernate.dialect': mysql } : {};
}

/** The settings that are not listed here are annotations or elements of the unit, or the profile rules them out. */
const SWITCHES: Record<Vendor['name'], Partial<Record<Setting, Properties>>> = {
  hibernate: {
    batched: { 'hibernate.jdbc.batch_size': '20' },
    'ordered-writes': { 'hibernate.order_inserts': 'true', 'hibernate.order_updates': 'true' },
    enhanced: {
      'hibernate.enhancer.enableDirtyTracking': 'true',
      'hibernate.enhancer.enableLazyInitialization': 'true',
    },
    'second-level-cache': {
      'hibernate.cache.use_second_level_cache': 'true',
      'hibernate.cache.region.factory_class': `${PACKAGE}.${REGION_FACTORY}`,
    },
    'separate-loads': { 'hibernate.max_fetch_depth': '0' },
    validated: NO_CONSTRAINTS_IN_SCHEMA,
  },
  eclipselink: {
    batched: { 'eclipselink.jdbc.batch-writing': 'JDBC' },
    'ordered-writes': { 'eclipselink.persistence-context.commit-order': 'CHANGES' },
  },
  openjpa: {
    batched: { [DICTIONARY]: 'BatchLimit=20' },
    unbatched: { [DICTIONARY]: 'BatchLimit=0' },
    'second-level-cache': { 'openjpa.DataCache': 'true', 'openjpa.RemoteCommitProvider': 'sjvm' },
    'joined-loads': { 'openjpa.jdbc.EagerFetchMode': 'join' },
    'separate-loads': { 'openjpa.jdbc.EagerFetchMode': 'none' },
  },
};

/** What one mapping adds to the shared properties, or changes in them. */
export function mappingProperties(printing: Printing): Properties {
  const { vendor, database, mapping } = printing;
  const switches = (mapping.layout.settings ?? []).map((setting) => SWITCHES[vendor.name][setting]);
  const properties: Properties = Object.assign({}, ...switches);
  const dictionary = sharedProperties(vendor, database)[DICTIONARY];
  if (dictionary && properties[DICTIONARY]) properties[DICTIONARY] += `,${dictionary}`;
  // Without its enhancer, Hibernate loads a lazy field like any other.
  if (
    vendor.name === 'hibernate' &&
    mapping.layout.entities.some(({ fields }) => fields.some(({ lazy }) => lazy))
  )
    properties['hibernate.enhancer.enableLazyInitialization'] = 'true';
  if (hasInterceptor(printing))
    properties['hibernate.session_factory.interceptor'] = `${PACKAGE}.${INTERCEPTOR}`;
  return properties;
}

/** EclipseLink would otherwise take a key of 0 for a missing one. */
export const ZERO_IS_A_KEY = { 'eclipselink.id-validation': 'NULL' };

export const WORKER_PROPERTIES: Record<Vendor['name'], Properties> = {
  hibernate: {
    ...NO_CONSTRAINTS_IN_SCHEMA,
    'hibernate.cache.use_second_level_cache': 'false',
    'hibernate.hbm2ddl.auto': 'none',
    'hibernate.enhancer.enableAssociationManagement': 'false',
    'hibernate.enhancer.enableDirtyTracking': 'false',
    'hibernate.enhancer.enableLazyInitialization': 'false',
  },
  eclipselink: {
    ...ZERO_IS_A_KEY,
    'eclipselink.cache.shared.default': 'false',
    'eclipselink.ddl-generation': 'none',
    'eclipselink.logging.level': 'OFF',
    'eclipselink.target-server': 'None',
  },
  openjpa: {
    'openjpa.DataCache': 'false',
    'openjpa.Log': 'none',
    'openjpa.RuntimeUnenhancedClasses': 'unsupported',
  },
};
