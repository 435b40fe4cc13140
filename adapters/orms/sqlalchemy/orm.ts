import { WITHOUT_JDBC } from '../../databases/portable.js';
import type { Orm } from '../orm.js';
import { install, VERSION } from './install.js';
import { profile } from './profile.js';
import { list, write } from './repro/project.js';
import { runTest } from './repro/run.js';
import { finalReleases } from './versions.js';

export const sqlalchemy: Orm = {
  name: 'sqlalchemy',
  version: VERSION,
  profile,
  cannotUse: WITHOUT_JDBC,
  install,
  reproducer: { embedded: 'sqlite', write, list, test: runTest },
  releases: finalReleases,
};
