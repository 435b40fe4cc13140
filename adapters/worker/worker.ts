import type { ProfileDeclaration } from '../../oracle/profile/profile.js';
import type { Layout } from '../../scenario/layout.js';
import type { Played, WorkerStep } from './protocol.js';

/** The harness's handle on one running worker. A method that throws leaves the worker unusable. */
export interface Worker {
  readonly orm: { name: string; version: string };
  readonly settings: Record<string, string>;
  readonly knownSettings?: string[];
  readonly profile?: ProfileDeclaration;
  /** The tables exist before this is called. */
  map(layout: Layout): Promise<void>;
  play(steps: WorkerStep[], first: boolean): Promise<Played>;
  /** Ends the process. Never throws, and may be called twice. */
  stop(): Promise<void>;
}

/** How to start a worker process. */
export interface WorkerCommand {
  program: string;
  args: string[];
  env?: Record<string, string>;
  /** Prints a mapping for the worker to load. Exported tests come from the same printer. */
  print?(layout: Layout): unknown;
}

/** The worker gave no reply in time, and has been killed. */
export class WorkerTimeout extends Error {
  override readonly name = 'WorkerTimeout';
}
