import { setTimeout as pause } from 'node:timers/promises';
import { describe, expect, it, vi } from 'vitest';
import { memoryChoice, memoryRun } from '../testing/memory-orm/session.js';
import { memoryTarget } from '../testing/memory-orm/target.js';
import type { Target } from './targets/target.js';

const FAULT = 'deletes-last';
const error = new Error('mine');
const CALLBACKS = {
  throws: (): never => {
    throw error;
  },
  rejects: (): Promise<never> => Promise.reject(error),
};

/** Logs each start and stop of a worker, and each closing of a store. */
function watched(log: string[]): Target {
  const target = memoryTarget(FAULT);
  const logged = <T>(object: T, method: string, event: string): T => {
    const original = object[method].bind(object);
    object[method] = (...args: unknown[]) => {
      log.push(event);
      return original(...args);
    };
    return object;
  };
  return {
    ...target,
    server: {
      ...target.server,
      createStore: async () => logged(await target.server.createStore(), 'close', 'close'),
    },
    startWorker: async (connection) => {
      log.push('start');
      return logged(await target.startWorker(connection), 'stop', 'stop');
    },
  };
}

describe.for([
  ['cases', { cases: 1_000_000 }],
  ['time', { milliseconds: 600_000 }],
])('with a budget of %s', ([, budget]) => {
  it.for([
    ['onFinding', 'throws'],
    ['onFinding', 'rejects'],
    ['onProgress', 'throws'],
  ])('stops, cleans up and rejects when %s %s', async ([name, how]) => {
    const log: string[] = [];
    const callback = vi.fn(CALLBACKS[how]);
    const orms = [memoryChoice(FAULT), memoryChoice()];
    const options = { orms, budget, jobs: 2, prepare: async () => watched(log), [name]: callback };
    await expect(memoryRun(FAULT, options)).rejects.toBe(error);
    const atRejection = [...log];
    await pause(50);
    expect(log).toEqual(atRejection);
    expect(log.sort()).toEqual(['close', 'close', 'start', 'start', 'stop', 'stop']);
    expect(callback).toHaveBeenCalledOnce();
  });
});
