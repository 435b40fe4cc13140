import { installed } from '../../worker/node/packages.js';
import { declaredMembers } from '../../worker/node/typings.js';

export function knownOptions(): string[] | undefined {
  // `MikroORMOptions` of version 6 is `Options` in version 7.
  const folder = installed('node_modules', '@mikro-orm', 'core', 'utils');
  return declaredMembers([folder], /^(Connection|MikroORM)?Options$/);
}
