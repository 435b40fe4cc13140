/** Plays scenarios on targets that differ in their settings. */
import { afterAll, beforeEach, onTestFinished } from 'vitest';
import type { DatabaseServer } from '../adapters/databases/database.js';
import { ormChoice } from '../adapters/orms/choice.js';
import { Lane, type Trial } from '../runner/targets/lane.js';
import { prepareTarget } from '../runner/targets/target.js';
import { checkingSettings } from '../runner/targets/unknown-settings.js';
import { missingServer, start } from './databases.js';
import { skipFor } from './requires.js';

/** Takes an `--orm` argument. The lane is closed when the test ends. */
type Opener = (label: string) => Promise<{ lane: Lane; warnings: string[] }>;

export function lanesOn(database: string, missingTools?: () => Promise<string | undefined>): Opener {
  let server: DatabaseServer | undefined;
  beforeEach(async (context) => {
    const missing = server ? undefined : ((await missingTools?.()) ?? (await missingServer(database)));
    if (missing !== undefined) skipFor(context, missing);
    server ??= await start(database);
  });
  afterAll(() => server?.stop());

  return async (label) => {
    if (!server) throw new Error('A lane can only be opened inside a test');
    const choice = ormChoice(label);
    const warnings: string[] = [];
    const target = await prepareTarget(choice, server, () => {});
    const lane = await Lane.open(checkingSettings(target, choice.settings, (text) => warnings.push(text)));
    onTestFinished(() => lane.close());
    return { lane, warnings };
  };
}

/** The logged statements that begin with this word. */
export function statements({ trace, judgement }: Trial, verb: string): string[] {
  if (!trace) throw new Error(`The scenario was not played: ${JSON.stringify(judgement)}`);
  return trace.snapshots.flatMap(({ sql }) => sql).filter((sql) => sql.toLowerCase().startsWith(verb));
}

/** Each warning as the name that was given and the one that was offered. */
export function hints(warnings: string[]): string[][] {
  return warnings.map((text) => [...text.matchAll(/"(.*?)"/g)].map(([, name = '']) => name));
}
