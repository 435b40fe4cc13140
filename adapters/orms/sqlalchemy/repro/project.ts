/** The files of a standalone project. The mapping and the test share one, which can be pasted into a report. */

import { InputError } from '../../../../input/input-error.js';
import { WORKER_ZONE } from '../../../../scenario/types/zone.js';
import { portable } from '../../../databases/portable.js';
import type { Listing, Project, TestPlan } from '../../../repro/plan.js';
import { withReadme } from '../../../repro/readme.js';
import { PREFER_WHEELS } from '../environment.js';
import { DRIVERS } from '../install.js';
import { classes } from '../mapping/classes.js';
import { callbacks, listeners } from '../mapping/events.js';
import { importsFor } from '../python/imports.js';
import { longText, text } from '../python/syntax.js';
import { SERVERS } from './databases.js';
import { fixture } from './fixture.js';
import { helpersFor } from './helpers.js';
import { testFunction } from './program/steps.js';
import { Subject } from './subject.js';

export const PYTEST = 'pytest==9.2.0';

const TEST = 'test_flush.py';

export function write(plan: TestPlan): Project {
  const dialect = portable(plan.database);
  const { version } = plan.orm;
  if (!/^\d[\w.+!-]*$/.test(version))
    throw new InputError(`${JSON.stringify(version)} is no version of SQLAlchemy`);
  const options = dialect === 'mysql' ? [PREFER_WHEELS] : [];
  const requirements = [...options, `sqlalchemy==${version}`, ...DRIVERS[dialect], PYTEST];
  const files = { [TEST]: testModule(plan), 'requirements.txt': `${requirements.join('\n')}\n` };
  return withReadme(plan, files, {
    subject: `SQLAlchemy ${version}`,
    test: TEST,
    command: 'pip install -r requirements.txt && pytest',
    scheme: dialect === 'sqlite' ? dialect : SERVERS[dialect].scheme,
    notes: ['Run it in a virtual environment of Python 3.11 or later.'],
  });
}

export function list(plan: TestPlan): Listing {
  const subject = new Subject(plan);
  return { language: 'python', mapping: mappingOf(subject), steps: testFunction(subject) };
}

function mappingOf(subject: Subject): string {
  return [...classes(subject), ...callbacks(subject), ...listeners(subject)].join('\n\n\n');
}

function zoneLines({ layout }: TestPlan): string[] {
  const types = layout.entities.flatMap(({ fields }) => fields.map(({ type }) => type));
  const hasTimes = types.some((type) => type === 'date' || type === 'timestamp' || type === 'instant');
  return hasTimes ? [`os.environ["TZ"] = ${text(WORKER_ZONE.name)}\ntime.tzset()`] : [];
}

function testModule(plan: TestPlan): string {
  const subject = new Subject(plan);
  const setting = [...zoneLines(plan), mappingOf(subject), fixture(plan)];
  const test = testFunction(subject);
  const code = [...setting, ...helpersFor(test, plan.database), test].join('\n\n\n');
  return `${longText(plan.title)}\n\n${importsFor(code)}\n\n\n${code}\n`;
}
