/** The properties of a persistence unit, before the user's own. */
import type { Dialect } from '../../worker/protocol.js';
import { majorOf, type Vendor } from './providers.js';

type Properties = Record<string, string>;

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
        'openjpa.jdbc.DBDictionary': 'NextSequenceQuery="SELECT NEXT VALUE FOR {0}"',
      }),
    };
  if (dialect === 'sqlite') return { 'hibernate.dialect': 'org.hibernate.community.dialect.SQLiteDialect' };
  // It takes any server behind MariaDB's driver for MariaDB. Before 6 a dialect has no version.
  const mysql = `org.hibernate.dialect.MySQL${majorOf(version) < 6 ? '8' : ''}Dialect`;
  return dialect === 'mysql' ? { 'hibernate.dialect': mysql } : {};
}

/** EclipseLink would otherwise take a key of 0 for a missing one. */
export const ZERO_IS_A_KEY = { 'eclipselink.id-validation': 'NULL' };

export const WORKER_PROPERTIES: Record<Vendor['name'], Properties> = {
  hibernate: {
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
