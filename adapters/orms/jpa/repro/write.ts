/** Puts the files of a standalone Maven project together. */

import { paragraphs } from '../../../../base/text.js';
import type { Listing, Project } from '../../../repro/plan.js';
import { withReadme } from '../../../repro/readme.js';
import { PACKAGE } from '../java/imports.js';
import { calls } from '../java/syntax.js';
import { classText } from '../mapping/class-source.js';
import { managedClasses, modelClasses } from '../mapping/entities.js';
import { databaseClass } from './program/database-class.js';
import { enhancementClass, isEnhanced } from './program/enhancement.js';
import { hasListeners, oldMembersClass } from './program/old-members.js';
import { SQL_LOG_CLASS } from './program/sql-log.js';
import { TEST_CLASS, testBody, testClass } from './program/test-class.js';
import { persistenceXml } from './project/persistence-xml.js';
import { pomXml } from './project/pom.js';
import type { Subject } from './subject.js';

export const RESOURCES = ['src/main/resources', 'src/test/resources'];

const pathOf = (part: 'main' | 'test', name: string): string => `src/${part}/java/${PACKAGE}/${name}.java`;

export function listingOf(subject: Subject): Listing {
  const classes = modelClasses(subject).map((source) => classText(source, subject.names, () => false));
  return { language: 'java', mapping: paragraphs(classes), steps: testBody(subject) };
}

export function writeProject(subject: Subject): Project {
  const { plan, names, imports, vendor } = subject;
  const model = modelClasses(subject);
  const managed = managedClasses(model);
  const test = testClass(subject);
  const program = {
    [TEST_CLASS]: test,
    Database: databaseClass(subject, test),
    ...(plan.checks.some(({ kind }) => kind === 'no-writes') && { SqlLog: SQL_LOG_CLASS }),
    ...(hasListeners(subject) && { OldMembers: oldMembersClass(subject) }),
    ...(isEnhanced(subject) && { Enhancement: enhancementClass(subject, managed) }),
  };
  const callers = [...Object.values(program), ...model.flatMap(({ methods }) => methods)].join('\n');
  const isCalled = (method: string): boolean => calls(callers, method);
  const sources = [
    ...model.map((source) => [pathOf('main', source.name), imports.file(classText(source, names, isCalled))]),
    ...Object.entries(program).map(([name, body]) => [pathOf('test', name), imports.file(body)]),
  ];
  const files = {
    'pom.xml': pomXml(subject),
    'src/main/resources/META-INF/persistence.xml': persistenceXml(subject, managed),
    ...Object.fromEntries(sources),
    ...(isEnhanced(subject) && {
      'src/test/resources/META-INF/services/org.junit.platform.launcher.LauncherSessionListener': `${PACKAGE}.Enhancement\n`,
    }),
  };
  return withReadme(plan, files, {
    subject: `${vendor.title} ${vendor.version}`,
    test: pathOf('test', TEST_CLASS),
    command: 'mvn test',
    scheme: plan.database,
    tls:
      plan.database === 'postgres'
        ? 'sslmode=verify-full&sslrootcert=ca.pem'
        : 'sslMode=verify-full&serverSslCert=ca.pem',
    notes: [`It needs JDK 17 or later. For another release, add \`-D${vendor.name}.version=VERSION\`.`],
  });
}
