/**
 * A callback may throw or reject at any moment, also where nothing awaits it. Its error stops the run as an
 * interruption does, and is thrown once all is cleaned up.
 */

export async function withGuardedCallbacks<Options extends { signal: AbortSignal }, T>(
  options: Options,
  callbacks: (keyof Options)[],
  perform: (options: Options) => Promise<T>,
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
    (callback: unknown) =>
    (...args: unknown[]): void => {
      if (stop.signal.aborted) return;
      try {
        Promise.resolve(typeof callback === 'function' && callback(...args)).catch(fail);
      } catch (error) {
        fail(error);
      }
    };
  const [outcome] = await Promise.allSettled([
    perform({
      ...options,
      signal: AbortSignal.any([options.signal, stop.signal]),
      ...Object.fromEntries(callbacks.map((name) => [name, guarded(options[name])])),
    }),
  ]);
  isOver = true;
  if (thrown.length > 0) throw thrown[0];
  if (outcome.status === 'rejected') throw outcome.reason;
  return outcome.value;
}
