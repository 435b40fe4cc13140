/** Mappings that bring code or joins of the user's own. Only the catalogue uses them. */
import { family } from '../family.js';

export const custom = family({
  features: {
    'key-equality': { entity: ({ equality }) => equality === 'key' },
    callback: { entity: ({ callbacks }) => callbacks.some((callback) => callback.do !== 'read') },
    listener: { end: ({ listener }) => listener, isIncidental: true },
    'non-unique-join': { relation: ({ storage }) => storage.kind === 'match' },
  },
  options: ['entity.equality', 'entity.callbacks', 'end.listener'],
  words: {
    entity: ({ equality }) => [equality === 'key' && 'equal by key'],
    end: ({ listener }) => [listener && 'listener'],
    members: ({ callbacks = [] }) => callbacks.map((hook) => `${hook.on} ${hook.do} ${hook.property}`),
  },
});
