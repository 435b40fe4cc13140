import type { Instance } from '../shapes.js';

/** Each is an own key, as `JSON.parse` makes it, even if it is `__proto__`. Spreading keeps it so. */
export function unmappedEntries(keys: string[] = []): Instance {
  return Object.fromEntries(keys.map((key) => [key, { unmapped: true }]));
}
