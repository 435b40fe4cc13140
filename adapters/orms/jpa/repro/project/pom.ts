/** Writes pom.xml. A run without Maven takes the same libraries and JVM options from here. */

import { indent } from '../../../../../base/text.js';
import { DRIVERS } from '../../install.js';
import { PACKAGE } from '../../java/imports.js';
import { REPEATABLE_JVM } from '../../jdk.js';
import { hasSetting } from '../../mapping/printing.js';
import type { Artifact } from '../../maven.js';
import { validatorOf } from '../../validation.js';
import type { Subject } from '../subject.js';

export const JUNIT: Artifact[] = [
  { group: 'org.junit.jupiter', id: 'junit-jupiter', version: '5.14.4' },
  { group: 'org.junit.platform', id: 'junit-platform-launcher', version: '1.14.4' },
];

const PLUGINS = { resources: '3.3.1', compiler: '3.14.1', surefire: '3.5.4' };

/** Hibernate's own work has a fixed order, but a set of objects without `hashCode` has none. */
export function jvmOptions({ vendor, mapping, plan }: Subject): string[] {
  const hasSet =
    mapping.associations.some(({ many, collection }) => many && collection === 'set') ||
    plan.layout.entities.some(({ collections }) => collections.some(({ kind }) => kind === 'set'));
  return vendor.name !== 'hibernate' || hasSet ? REPEATABLE_JVM : [];
}

function dependency({ group, id, version }: Artifact): string {
  return `<dependency>
  <groupId>${group}</groupId>
  <artifactId>${id}</artifactId>
  <version>${version}</version>
</dependency>`;
}

function plugin(name: keyof typeof PLUGINS, configuration: string[] = []): string {
  const lines = [
    `<artifactId>maven-${name}-plugin</artifactId>`,
    `<version>${PLUGINS[name]}</version>`,
    ...(configuration.length > 0
      ? ['<configuration>', indent(configuration.join('\n')), '</configuration>']
      : []),
  ];
  return `<plugin>\n${indent(lines.join('\n'))}\n</plugin>`;
}

const property = (name: string): string => `\${${name}}`;

function surefire(subject: Subject, { group, id, version }: Artifact): string[] {
  const jar = [
    property('settings.localRepository'),
    ...group.split('.'),
    id,
    version,
    `${id}-${version}.jar`,
  ];
  const options = jvmOptions(subject);
  const args = [...(subject.vendor.agent ? [`"-javaagent:${jar.join('/')}"`] : []), ...options];
  return [
    '<enableAssertions>false</enableAssertions>',
    ...(options.length > 0
      ? ['<!-- Constant identity hash codes give every run the same order of work. -->']
      : []),
    ...(args.length > 0 ? [`<argLine>${args.join(' ')}</argLine>`] : []),
  ];
}

export function pomXml(subject: Subject): string {
  const { plan, vendor } = subject;
  const { name, version } = vendor;
  const shared = { version: property(`${name}.version`) };
  const core = { ...vendor.artifact(version), ...shared };
  const dialects = plan.database === 'sqlite' && vendor.sqliteSupport?.(version);
  const hasJson = plan.layout.entities.some(({ fields }) =>
    fields.some(({ type, array, jsonPath }) => type === 'json' || array || jsonPath),
  );
  const json = hasJson && vendor.jsonSupport?.(version);
  const artifacts = [
    core,
    ...(dialects ? [{ ...dialects, ...shared }] : []),
    ...(json ? [json] : []),
    ...(hasSetting(subject, 'validated') ? [validatorOf(vendor)] : []),
    DRIVERS[plan.database],
    ...JUNIT,
  ];
  const plugins = [plugin('resources'), plugin('compiler'), plugin('surefire', surefire(subject, core))];
  return `<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>${PACKAGE}</groupId>
  <artifactId>${PACKAGE}</artifactId>
  <version>1</version>

  <properties>
    <${name}.version>${version}</${name}.version>
    <maven.compiler.release>17</maven.compiler.release>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
  </properties>

  <dependencies>
${indent(artifacts.map(dependency).join('\n'), 4)}
  </dependencies>

  <build>
    <plugins>
${indent(plugins.join('\n'), 6)}
    </plugins>
  </build>
</project>
`;
}
