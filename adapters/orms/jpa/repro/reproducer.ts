import type { Reproducer } from '../../../repro/plan.js';
import type { Provider } from '../providers.js';
import { runProject } from './run.js';
import { subjectOf } from './subject.js';
import { writeProject } from './write.js';

export function reproducerFor(provider: Provider): Reproducer {
  return {
    embedded: 'h2',
    write: (plan) => writeProject(subjectOf(provider, plan)),
    test: (project, options) => runProject(subjectOf(provider, options.plan), project, options),
  };
}
