import type { Orm } from '../orm.js';
import { install } from './install.js';
import { ECLIPSELINK, HIBERNATE, OPENJPA } from './profiles.js';
import { PROVIDERS, type Provider } from './providers.js';
import { runProject } from './repro/run.js';
import { subjectOf } from './repro/subject.js';
import { listingOf, writeProject } from './repro/write.js';
import { finalReleases } from './versions.js';

function ormOf(provider: Provider, rest: Pick<Orm, 'profile' | 'cannotUse'>): Orm {
  const { name, pinned } = provider;
  return {
    name,
    version: pinned,
    install: (options) => install(provider, options),
    releases: () => finalReleases(provider),
    reproducer: {
      embedded: 'h2',
      write: (plan) => writeProject(subjectOf(provider, plan)),
      list: (plan) => listingOf(subjectOf(provider, plan)),
      test: (project, options) => runProject(subjectOf(provider, options.plan), project, options),
    },
    ...rest,
  };
}

export const hibernate = ormOf(PROVIDERS.hibernate, { profile: HIBERNATE });

export const eclipselink = ormOf(PROVIDERS.eclipselink, {
  profile: ECLIPSELINK,
  cannotUse: { sqlite: 'EclipseLink has no database platform for SQLite' },
});

export const openjpa = ormOf(PROVIDERS.openjpa, {
  profile: OPENJPA,
  cannotUse: { sqlite: 'OpenJPA has no database dictionary for SQLite' },
});
