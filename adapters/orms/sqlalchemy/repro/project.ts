/** The files of a standalone project. The mapping and the test share one, which can be pasted into a report. */

import { InputError } from '../../../../input/input-error.js';
import type { PortableDialect } from '../../../databases/portable.js';
import type { Project, TestPlan } from '../../../repro/plan.js';
import { PREFER_WHEELS } from '../environment.js';
import { DRIVERS } from '../install.js';
import { classes } from '../mapping/classes.js';
import { callbacks, listeners } from '../mapping/events.js';
import { importsFor } from '../python/imports.js';
import { longText } from '../python/syntax.js';
import { dialectOf, SERVERS } from './databases.js';
import { fixture } from './fixture.js';
import { helpersFor } from './helpers.js';
import { testFunction } from './program/steps.js';
import { Subject } from './subject.js';

export const PYTEST = 'pytest==9.2.0';

const TEST = 'test_flush.py';
const COMMAND = 'pip install -r requirements.txt && pytest';

export function write(plan: TestPlan): Project {
  const dialect = dialectOf(plan);
  const { version } = plan.orm;
  if (!/^\d[\w.+!-]*$/.test(version))
    throw new InputError(`${JSON.stringify(version)} is no version of SQLAlchemy`);
  const options = dialect === 'mysql' ? [PREFER_WHEELS] : [];
  const requirements = [...options, `sqlalchemy==${version}`, ...DRIVERS[dialect], PYTEST];
  return {
    files: {
      [TEST]: testModule(plan),
      'requirements.txt': `${requirements.join('\n')}\n`,
      'README.md': readme(plan, dialect),
    },
    test: TEST,
    command: COMMAND,
  };
}

function testModule(plan: TestPlan): string {
  const subject = new Subject(plan);
  const setting = [...classes(subject), ...callbacks(subject), ...listeners(subject), fixture(plan)];
  const test = testFunction(subject);
  const code = [...setting, ...helpersFor(test, plan.database), test].join('\n\n\n');
  return `${longText(plan.title)}\n\n${importsFor(code)}\n\n\n${code}\n`;
}

function readme({ title, orm }: TestPlan, dialect: PortableDialect): string {
  const server = dialect === 'sqlite' ? undefined : SERVERS[dialect];
  const heading = title.replace(/[\s\p{C}]+/gu, ' ').replace(/[\\`*_[\]<>&#!$~]/g, '\\$&');
  const lines = [
    `# ${heading}`,
    '',
    `One test of SQLAlchemy ${orm.version} on ${server?.name ?? 'SQLite'}. Run it in a virtual environment of Python 3.11 or later:`,
    '',
    '```sh',
    ...(server ? [`export DATABASE_URL=${server.scheme}://USER:PASSWORD@HOST:PORT/DATABASE`] : []),
    COMMAND,
    '```',
    ...(server
      ? ['', '`DATABASE_URL` must name an empty database. The test creates its tables and leaves them there.']
      : []),
  ];
  return `${lines.join('\n')}\n`;
}
