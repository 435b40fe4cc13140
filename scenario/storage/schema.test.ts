import { expect, it } from 'vitest';
import { layoutOf } from '../layout-of.js';
import { schemaOf } from './schema.js';

const layout = layoutOf({
  entities: {
    Cup: { inheritance: 'joined', collections: { words: { kind: 'list' } } },
    Mug: { extends: 'Cup' },
    Tray: {},
  },
  relations: [
    { kind: 'many-to-one', owner: { entity: 'Tray', property: 'mug' }, inverse: { entity: 'Mug' } },
    {
      kind: 'many-to-many',
      owner: { entity: 'Tray', property: 'cups', collection: 'list' },
      inverse: { entity: 'Cup' },
    },
  ],
});

const table = (name, options = {}) =>
  schemaOf(layout, { linkRowsCascade: false, ...options }).tables.find((one) => one.name === name);

it('points a key to a joined subtype at the table that the ORM expects', () => {
  expect(table('tray').foreignKeys[0].table).toBe('mug');
  expect(table('tray', { keysToRoot: true }).foreignKeys[0].table).toBe('cup');
});

it.each(['cup_words', 'tray_cups'])('lets the ordered list %s repeat a position or a member', (name) => {
  expect(table(name)).toMatchObject({ primaryKey: [], unique: [] });
});
