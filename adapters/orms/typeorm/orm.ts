import { WITHOUT_JDBC } from '../../databases/portable.js';
import { finalReleases } from '../../worker/node/releases/published.js';
import type { Orm } from '../orm.js';
import { distribution, install, VERSION } from './install.js';
import { profile } from './profile.js';
import { reproducer } from './repro/reproducer.js';

export const typeorm: Orm = {
  name: 'typeorm',
  version: VERSION,
  profile,
  cannotUse: WITHOUT_JDBC,
  install,
  reproducer,
  releases: () => finalReleases(distribution),
};
