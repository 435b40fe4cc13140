import type { Reproducer } from '../../../repro/plan.js';
import { write } from './project.js';
import { runTest } from './run.js';

export const reproducer: Reproducer = { embedded: 'sqlite', write, test: runTest };
