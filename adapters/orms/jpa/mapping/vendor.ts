/** What a mapping or a project says differently for each provider. */
import semver from 'semver';
import type { Namespace } from '../compile.js';
import type { Types } from '../java/imports.js';
import { majorOf, type Provider } from '../providers.js';

interface Traits {
  title: string;
  persistenceProvider: string;
  types: Types;
  /** The first release with `GenerationType.UUID`. */
  uuidsSince: string;
  /** The class with which its jar, as a Java agent, rewrites entities while they load. */
  agent?: string;
}

const TRAITS = {
  hibernate: {
    title: 'Hibernate ORM',
    persistenceProvider: 'org.hibernate.jpa.HibernatePersistenceProvider',
    types: {
      'org.hibernate': 'Hibernate',
      'org.hibernate.annotations': 'GenericGenerator Immutable OnDelete OnDeleteAction',
      'org.hibernate.bytecode.enhance.spi': 'DefaultEnhancementContext Enhancer UnloadedClass UnloadedField',
      'org.hibernate.bytecode.internal.bytebuddy': 'BytecodeProviderImpl',
      'org.hibernate.engine.spi': 'SessionFactoryImplementor',
      'org.hibernate.event.service.spi': 'EventListenerRegistry',
      'org.hibernate.event.spi': `AbstractCollectionEvent EventType PostCollectionUpdateEventListener
        PreCollectionUpdateEventListener`,
    },
    uuidsSince: '6.2.0',
  },
  eclipselink: {
    title: 'EclipseLink',
    persistenceProvider: 'org.eclipse.persistence.jpa.PersistenceProvider',
    types: { 'org.eclipse.persistence.annotations': 'CascadeOnDelete ReadOnly UuidGenerator' },
    uuidsSince: '4.0.0',
    agent: 'org.eclipse.persistence.internal.jpa.deployment.JavaSECMPInitializerAgent',
  },
  openjpa: {
    title: 'OpenJPA',
    persistenceProvider: 'org.apache.openjpa.persistence.PersistenceProviderImpl',
    types: {
      'org.apache.openjpa.persistence': 'ReadOnly UpdateAction',
      'org.apache.openjpa.persistence.jdbc': 'ElementForeignKey ForeignKey ForeignKeyAction',
    },
    uuidsSince: '4.1.0',
    agent: 'org.apache.openjpa.enhance.PCEnhancerAgent',
  },
} satisfies Record<string, Traits>;

export type VendorName = keyof typeof TRAITS;

export interface Vendor extends Traits {
  name: VendorName;
  provider: Provider;
  version: string;
  namespace: Namespace;
  since(version: string): boolean;
}

/** A build that was made without packaging has no version, and is then taken for the pinned release. */
export function vendorOf(provider: Provider, reported: string): Vendor {
  const name = provider.name as VendorName;
  const version = /^\d+\.\d+[\w.-]*$/.test(reported) ? reported : provider.pinned;
  return {
    ...TRAITS[name],
    name,
    provider,
    version,
    namespace: majorOf(version) < provider.jakartaSince ? 'javax.persistence' : 'jakarta.persistence',
    since: (oldest) => semver.gte(semver.coerce(version) ?? oldest, oldest),
  };
}
