/** The README of an exported project. */

import { joined, paragraphs } from '../../base/text.js';
import type { Dialect } from '../worker/protocol.js';
import type { Project, TestPlan } from './plan.js';

const DATABASES: Record<Dialect, string> = {
  sqlite: 'SQLite',
  h2: 'H2',
  postgres: 'PostgreSQL',
  mariadb: 'MariaDB',
  mysql: 'MySQL',
};

export interface Instructions extends Omit<Project, 'files'> {
  /** The ORM and its release. */
  subject: string;
  /** Of `DATABASE_URL`. An embedded database needs none. */
  scheme: string;
  /** The options of that URL which verify the server. */
  tls?: string;
  notes: (string | false | undefined)[];
}

export function withReadme(
  { database }: TestPlan,
  files: Project['files'],
  { subject, test, command, scheme, tls, notes }: Instructions,
): Project {
  const isServer = database !== 'sqlite' && database !== 'h2';
  const url = isServer && `export DATABASE_URL=${scheme}://USER:PASSWORD@HOST:PORT/DATABASE`;
  const readme = paragraphs([
    `# A test of ${subject} on ${DATABASES[database]}`,
    `The test is \`${test}\`.`,
    joined(['```sh', url, command, '```'], '\n'),
    isServer &&
      '`DATABASE_URL` must name an empty database, for each run: the test creates its tables there and leaves them.',
    isServer && tls && `For TLS, add \`?${tls}\` to it.`,
    database === 'mysql' && tls && 'Without TLS, MySQL may need `?allowPublicKeyRetrieval=true`.',
    ...notes,
  ]);
  return { files: { ...files, 'README.md': `${readme}\n` }, test, command };
}
