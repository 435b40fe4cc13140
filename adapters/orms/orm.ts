import type { ProfileDeclaration } from '../../oracle/profile/profile.js';
import type { Reproducer } from '../repro/plan.js';
import type { Dialect } from '../worker/protocol.js';
import type { WorkerCommand } from '../worker/worker.js';
import type { Release } from './release.js';

export interface InstallOptions {
  release: Release;
  dialect: Dialect;
  /** Announces slow work, and choices that the user did not make. */
  notify(message: string): void;
}

export interface Orm {
  name: string;
  /** The pinned release. */
  version: string;
  /** Absent where the worker declares it. */
  profile?: ProfileDeclaration;
  /** The databases that it cannot work with, each with the reason. */
  cannotUse?: Partial<Record<Dialect, string>>;
  /** Throws a `TargetError` that says what to do. */
  install(options: InstallOptions): Promise<WorkerCommand>;
  /** Its final releases, oldest first. An outside worker has none. */
  releases?(): Promise<string[]>;
  /** Writes and runs standalone tests. An outside worker has none. */
  reproducer?: Reproducer;
}
