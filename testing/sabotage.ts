/** Faults inside a real TypeORM worker, and what a run leaves behind. */
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { ROOT } from './cli.js';

/** Its numbers count the calls of `save` from 1, across all the workers that share the plan. */
export interface SabotagePlan {
  fault: 'none' | 'kill' | 'hang' | 'overflow' | 'rubbish' | 'flood' | 'leak';
  from?: number;
  until?: number;
  /** A server of the test's own, which is ended at that call. */
  server?: { at: number; pid: number; signal: NodeJS.Signals };
}

export interface Sabotage {
  /** For a worker, or for the harness that starts it. */
  env: Record<string, string>;
  set(plan: SabotagePlan): void;
  /** The workers that have met the fault. */
  struck(): number[];
}

export function sabotage(folder: string, first: SabotagePlan): Sabotage {
  const file = join(folder, 'plan.json');
  const log = `${file}.struck`;
  const set = (plan: SabotagePlan): void => writeFileSync(file, JSON.stringify(plan));
  set(first);
  return {
    env: {
      SABOTAGE_PLAN: file,
      NODE_OPTIONS: `--require ${JSON.stringify(join(ROOT, 'testing', 'sabotage.cjs'))}`,
    },
    set,
    struck: () => (existsSync(log) ? (readFileSync(log, 'utf8').match(/\d+/g) ?? []).map(Number) : []),
  };
}

/** The live processes of this machine, without those that only wait to be reaped. */
export async function processes(): Promise<{ pid: number; args: string }[]> {
  const { stdout } = await execa('ps', ['-A', '-ww', '-o', 'pid=,stat=,args=']);
  return [...stdout.matchAll(/^ *(\d+) +[^Z\s]\S* +(.*)$/gm)].map(([, pid, args = '']) => ({
    pid: Number(pid),
    args,
  }));
}
