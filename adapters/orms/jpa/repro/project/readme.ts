import type { Subject } from '../subject.js';

export const COMMAND = 'mvn test';

export function readme({ plan, vendor }: Subject, test: string): string {
  const { database } = plan;
  const isEmbedded = database === 'h2' || database === 'sqlite';
  const where = isEmbedded
    ? `an embedded ${database === 'h2' ? 'H2' : 'SQLite'} database`
    : 'the database that `DATABASE_URL` names. This must be an empty database: the test creates\nits tables there, and leaves them';
  const variable = isEmbedded ? '' : `DATABASE_URL=${database}://USER:PASSWORD@HOST:PORT/DATABASE `;
  const example =
    database === 'postgres'
      ? 'sslmode=verify-full&sslrootcert=ca.pem'
      : 'sslMode=verify-full&serverSslCert=ca.pem';
  const key = database === 'mysql' ? ' Without TLS, MySQL may need `?allowPublicKeyRetrieval=true`.' : '';
  const options = isEmbedded
    ? ''
    : `The URL's options go to the JDBC driver, as in \`?${example}\`.${key}\n\n`;
  return `# A test of ${vendor.title} ${vendor.version}

The test is \`${test}\`. It needs JDK 17 or later, and runs on
${where}.

\`\`\`sh
${variable}${COMMAND}
\`\`\`

${options}For another release, add \`-D${vendor.name}.version=VERSION\`. Each row's \`label\` is the name of its variable in the test.
`;
}
