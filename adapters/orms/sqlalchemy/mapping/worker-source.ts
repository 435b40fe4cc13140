/** A mapping as the worker gets it: `Source` in worker/protocol.py. */

import { importsFor } from '../python/imports.js';
import { classes } from './classes.js';
import { callbacks } from './events.js';
import type { Printing } from './printing.js';

export function workerSource(printing: Printing): object {
  const { entities } = printing.layout;
  const code = [...classes(printing), ...callbacks(printing)].join('\n\n\n');
  const properties = [
    ...entities.flatMap(({ fields }) => fields.map(({ name }) => name)),
    ...printing.associations.map(({ property }) => property),
  ];
  return {
    module: `${importsFor(code)}\n\n\n${code}\n`,
    classes: Object.fromEntries(entities.map(({ name }) => [name, printing.className(name)])),
    attributes: Object.fromEntries(properties.map((name) => [name, printing.attribute(name)])),
    listened: printing.associations.flatMap(({ entity, property, listener }) =>
      listener ? [[entity, printing.attribute(property)]] : [],
    ),
  };
}
