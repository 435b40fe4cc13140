import { expect, it } from 'vitest';
import { ormChoice } from '../../adapters/orms/choice.js';
import { scratch } from '../../testing/cli.js';
import { memoryServer } from '../../testing/memory-orm/database/database.js';
import { memoryTarget } from '../../testing/memory-orm/target.js';
import { sketch } from '../../testing/notation.js';
import { type Repro, repro } from './repro.js';

const scenario = sketch({
  entities: { Cup: { fields: { code: { unique: true } } } },
  given: 'a: Cup {code: k}',
  steps: 'load a; remove a; new b Cup {code: k}; persist b; flush',
});

/** The in-memory ORM plays the scenario, and the named one writes the project. */
function exported(orm: string, fault?: 'deletes-last'): Promise<Repro> {
  const session = {
    orms: [ormChoice(orm)],
    databases: [{ label: 'memory', secrets: [], start: async () => memoryServer() }],
    prepare: async () => memoryTarget(fault),
    jobs: 1,
    signal: new AbortController().signal,
    notify() {},
  };
  session.orms[0].orm = { ...session.orms[0].orm, cannotUse: {} };
  return repro({ file: 'case.json', scenario }, session, false);
}

it.for(['typeorm', 'hibernate', 'sqlalchemy'])('says that a fault is of a build of %s', async (orm) => {
  const build = scratch();
  const { files, caveat } = await exported(`${orm}@${build}`, 'deletes-last');
  expect(caveat).toMatch(
    /^The fault was seen on a local build .* release 1\.0\.0, .* may not have the fault/,
  );
  for (const name of ['README.md', 'ISSUE.md']) expect(files[name].split('\n\n')[1]).toBe(`> ${caveat}`);
  expect(files['ISSUE.md']).toContain('- a local build of ');
  expect(JSON.stringify(files)).not.toContain(build);
});

it('speaks of no fault where a build conforms, and of no build for a release', async () => {
  const { files, caveat } = await exported(`typeorm@${scratch()}`);
  expect(caveat).toMatch(/^The scenario was played on a local build .* may behave otherwise/);
  expect(files['README.md']).toContain(caveat);
  expect(JSON.stringify(await exported('typeorm', 'deletes-last'))).not.toContain('local build');
});
