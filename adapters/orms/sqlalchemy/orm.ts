import type { Orm } from '../orm.js';
import { install, VERSION } from './install.js';
import { profile } from './profile.js';
import { reproducer } from './repro/reproducer.js';
import { finalReleases } from './versions.js';

export const sqlalchemy: Orm = {
  name: 'sqlalchemy',
  version: VERSION,
  profile,
  install,
  reproducer,
  releases: finalReleases,
};
