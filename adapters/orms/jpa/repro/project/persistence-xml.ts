/** Writes the persistence unit: the worker's settings where they are not the defaults, and then the user's. */

import { PACKAGE } from '../../java/imports.js';
import { hasSetting } from '../../mapping/printing.js';
import { mappingProperties, sharedProperties, ZERO_IS_A_KEY } from '../../properties.js';
import type { Subject } from '../subject.js';
import { xmlText } from './xml.js';

function hasZeroKey({ plan }: Subject): boolean {
  const keys = plan.steps.flatMap((step) => ('key' in step ? step.key : []));
  return keys.includes(0) || plan.given.some(({ sql }) => /[( ]0[,)]/.test(sql));
}

function ownProperties(subject: Subject): Record<string, string> {
  const { vendor } = subject;
  const creation = { [`${vendor.namespace}.schema-generation.database.action`]: 'create' };
  switch (vendor.name) {
    case 'hibernate':
      return { ...creation, 'hibernate.hbm2ddl.halt_on_error': 'true', 'hibernate.show_sql': 'true' };
    case 'eclipselink':
      return {
        ...creation,
        'eclipselink.logging.level.sql': 'FINE',
        'eclipselink.logging.parameters': 'true',
        ...(hasZeroKey(subject) && ZERO_IS_A_KEY),
      };
    case 'openjpa':
      return {
        'openjpa.jdbc.SynchronizeMappings': 'buildSchema(ForeignKeys=true)',
        'openjpa.Log': 'DefaultLevel=WARN,SQL=TRACE',
      };
  }
}

export function persistenceXml(subject: Subject, classes: string[]): string {
  const { plan, vendor } = subject;
  const properties = {
    ...sharedProperties(vendor, plan.database),
    ...ownProperties(subject),
    ...mappingProperties(subject),
    ...plan.settings,
  };
  const lines = Object.entries(properties).map(
    ([name, value]) => `      <property name="${xmlText(name)}" value="${xmlText(value)}"/>`,
  );
  const [schema, version] =
    vendor.namespace === 'javax.persistence'
      ? ['http://xmlns.jcp.org/xml/ns/persistence', '2.1']
      : ['https://jakarta.ee/xml/ns/persistence', '3.0'];
  return `<?xml version="1.0" encoding="UTF-8"?>
<persistence xmlns="${schema}" version="${version}"
    xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="${schema} ${schema}/persistence_${version.replace('.', '_')}.xsd">
  <persistence-unit name="${PACKAGE}" transaction-type="RESOURCE_LOCAL">
    <provider>${vendor.persistenceProvider}</provider>
${classes.map((name) => `    <class>${name}</class>`).join('\n')}
    <exclude-unlisted-classes>true</exclude-unlisted-classes>
    <shared-cache-mode>${hasSetting(subject, 'second-level-cache') ? 'ENABLE_SELECTIVE' : 'NONE'}</shared-cache-mode>
    <validation-mode>${hasSetting(subject, 'validated') ? 'CALLBACK' : 'NONE'}</validation-mode>
    <properties>
${lines.join('\n')}
    </properties>
  </persistence-unit>
</persistence>
`;
}
