/** Someone else's worker, run by its command. It declares its name, version and profile when it starts. */
import { parseArgsStringToArgv } from 'string-argv';
import { InputError } from '../../../input/input-error.js';
import type { Orm } from '../orm.js';

export const COMMAND_PREFIX = 'command:';

/** The command is split into words at spaces, and quotes group them. No shell sees it. */
export function externalOrm(command: string): Orm {
  const [program, ...args] = parseArgsStringToArgv(command);
  if (!program)
    throw new InputError(`"${COMMAND_PREFIX}" needs a command, such as "command:python3 worker.py"`);
  return { name: command, version: '', install: async () => ({ program, args }) };
}
