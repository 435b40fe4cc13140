/**
 * A callback may throw or reject at any moment, also where nothing awaits it. Its error stops the run as an
 * interruption does, and is thrown once all is cleaned up.
 */
import type { RunOptions } from './run.js';

export async function withGuardedCallbacks<T>(
  options: RunOptions,
  perform: (options: RunOptions) => Promise<T>,
): Promise<T> {
  const stop = new AbortController();
  const thrown: unknown[] = [];
  let isOver = false;
  const fail = (error: unknown): void => {
    // A promise that rejects after the run has nobody to hear of it here, and must not vanish.
    if (isOver) throw error;
    thrown.push(error);
    stop.abort();
  };
  const guarded =
    <Args extends unknown[]>(callback?: (...args: Args) => unknown) =>
    (...args: Args): void => {
      if (stop.signal.aborted) return;
      try {
        Promise.resolve(callback?.(...args)).catch(fail);
      } catch (error) {
        fail(error);
      }
    };
  const [outcome] = await Promise.allSettled([
    perform({
      ...options,
      signal: AbortSignal.any([options.signal, stop.signal]),
      notify: guarded(options.notify),
      onProgress: guarded(options.onProgress),
      onFinding: guarded(options.onFinding),
    }),
  ]);
  isOver = true;
  if (thrown.length > 0) throw thrown[0];
  if (outcome.status === 'rejected') throw outcome.reason;
  return outcome.value;
}
