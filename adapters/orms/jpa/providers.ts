/** Each JPA provider: where it is published, how to recognise a build of it, and what source calls it. */
import semver from 'semver';
import type { Types } from './java/imports.js';
import type { Artifact } from './maven.js';

export interface Provider {
  name: 'hibernate' | 'eclipselink' | 'openjpa';
  title: string;
  persistenceProvider: string;
  types: Types;
  /** The first release with `GenerationType.UUID`. */
  uuidsSince: string;
  /** The class with which its jar, as a Java agent, rewrites entities while they load. */
  agent?: string;
  pinned: string;
  /** The oldest major version that the worker can drive. */
  oldest: number;
  /** The first major version that implements `jakarta.persistence`, and not `javax.persistence`. */
  jakartaSince: number;
  /** A release under each name that it has been published by. Maven lists the others from there. */
  landmarks: string[];
  /** What follows the three numbers of a final release. */
  finalSuffix: string;
  artifact(version: string): Artifact;
  /** The artifact ids by which a project depends on it, and with which its built jars are named. */
  artifactIds: string[];
  /** Class files are a build of this provider if this one is among them. */
  markerClass: string;
  /** What it needs for SQLite beside the driver, if this release can use SQLite. */
  sqliteSupport?(version: string): Artifact | undefined;
  /** The library through which it maps JSON, if this release does. */
  jsonSupport?(version: string): Artifact | undefined;
}

const JACKSON: Artifact = { group: 'com.fasterxml.jackson.core', id: 'jackson-databind', version: '2.20.1' };

export const majorOf = (version: string): number => Number.parseInt(version, 10);

export const PROVIDERS = {
  hibernate: {
    name: 'hibernate',
    title: 'Hibernate ORM',
    persistenceProvider: 'org.hibernate.jpa.HibernatePersistenceProvider',
    types: {
      'com.fasterxml.jackson.databind': 'JsonNode ObjectMapper',
      'com.fasterxml.jackson.databind.node': 'ArrayNode ObjectNode',
      'org.hibernate':
        'EmptyInterceptor Hibernate HibernateException Interceptor Session SessionFactory StatelessSession',
      'org.hibernate.annotations': `ColumnDefault CreationTimestamp DynamicInsert DynamicUpdate Generated
        GeneratedColumn GenerationTime GenericGenerator Immutable JavaTypeRegistration JdbcTypeCode
        JoinColumnOrFormula JoinColumnsOrFormulas JoinFormula NaturalId OnDelete OnDeleteAction SoftDelete
        SoftDeleteType UpdateTimestamp`,
      'org.hibernate.boot.spi': 'SessionFactoryOptions',
      'org.hibernate.bytecode.enhance.spi': 'DefaultEnhancementContext Enhancer UnloadedClass UnloadedField',
      'org.hibernate.bytecode.internal.bytebuddy': 'BytecodeProviderImpl',
      'org.hibernate.cache.cfg.spi': 'DomainDataRegionBuildingContext DomainDataRegionConfig',
      'org.hibernate.cache.spi.support': 'DomainDataStorageAccess RegionFactoryTemplate',
      'org.hibernate.engine.spi': 'SessionFactoryImplementor SharedSessionContractImplementor',
      'org.hibernate.event.service.spi': 'EventListenerRegistry',
      'org.hibernate.event.spi': `AbstractCollectionEvent EventType PostCollectionUpdateEventListener
        PreCollectionUpdateEventListener PreDeleteEvent PreDeleteEventListener`,
      'org.hibernate.type': 'SqlTypes Type',
      'org.hibernate.type.descriptor': 'WrapperOptions',
      'org.hibernate.type.descriptor.java': 'AbstractClassJavaType',
      'org.hibernate.type.descriptor.jdbc': 'JdbcType JdbcTypeIndicators VarcharJdbcType',
    },
    uuidsSince: '6.2.0',
    pinned: '7.4.17.Final',
    oldest: 5,
    jakartaSince: 6,
    landmarks: ['7.4.17.Final', '5.6.15.Final'],
    finalSuffix: '.Final',
    artifact: (version) => ({
      group: majorOf(version) < 6 ? 'org.hibernate' : 'org.hibernate.orm',
      id: 'hibernate-core',
      version,
    }),
    artifactIds: ['hibernate-core'],
    markerClass: 'org/hibernate/Version.class',
    sqliteSupport: (version) =>
      majorOf(version) < 6
        ? undefined
        : { group: 'org.hibernate.orm', id: 'hibernate-community-dialects', version },
    jsonSupport: (version) => (majorOf(version) < 6 ? undefined : JACKSON),
  },
  eclipselink: {
    name: 'eclipselink',
    title: 'EclipseLink',
    persistenceProvider: 'org.eclipse.persistence.jpa.PersistenceProvider',
    types: {
      'org.eclipse.persistence.annotations':
        'CascadeOnDelete JoinFetch JoinFetchType Mutable ReadOnly UuidGenerator',
    },
    uuidsSince: '4.0.0',
    agent: 'org.eclipse.persistence.internal.jpa.deployment.JavaSECMPInitializerAgent',
    pinned: '5.0.0',
    oldest: 2,
    jakartaSince: 3,
    landmarks: ['5.0.0'],
    finalSuffix: '',
    artifact: (version) => ({ group: 'org.eclipse.persistence', id: 'eclipselink', version }),
    artifactIds: ['eclipselink', 'org.eclipse.persistence.jpa', 'org.eclipse.persistence.core'],
    markerClass: 'org/eclipse/persistence/Version.class',
  },
  openjpa: {
    name: 'openjpa',
    title: 'OpenJPA',
    persistenceProvider: 'org.apache.openjpa.persistence.PersistenceProviderImpl',
    types: {
      'org.apache.openjpa.event': 'AbstractTransactionListener TransactionEvent',
      'org.apache.openjpa.kernel': 'Broker',
      'org.apache.openjpa.persistence':
        'OpenJPAEntityManager OpenJPAEntityManagerFactorySPI ReadOnly UpdateAction',
      'org.apache.openjpa.persistence.jdbc': 'ElementForeignKey ForeignKey ForeignKeyAction',
    },
    uuidsSince: '4.1.0',
    agent: 'org.apache.openjpa.enhance.PCEnhancerAgent',
    pinned: '4.1.1',
    oldest: 3,
    jakartaSince: 4,
    landmarks: ['4.1.1'],
    finalSuffix: '',
    artifact: (version) => ({ group: 'org.apache.openjpa', id: 'openjpa', version }),
    artifactIds: ['openjpa', 'openjpa-all'],
    markerClass: 'org/apache/openjpa/conf/OpenJPAVersion.class',
  },
} satisfies Record<string, Provider>;

/** One release of a provider. */
export interface Vendor extends Provider {
  version: string;
  /** The package of the persistence API. */
  namespace: 'jakarta.persistence' | 'javax.persistence';
  since(version: string): boolean;
}

/** A build that was made without packaging has no version, and is then taken for the pinned release. */
export function vendorOf(provider: Provider, reported: string): Vendor {
  const version = /^\d+\.\d+[\w.-]*$/.test(reported) ? reported : provider.pinned;
  return {
    ...provider,
    version,
    namespace: majorOf(version) < provider.jakartaSince ? 'javax.persistence' : 'jakarta.persistence',
    since: (oldest) => semver.gte(semver.coerce(version) ?? oldest, oldest),
  };
}
