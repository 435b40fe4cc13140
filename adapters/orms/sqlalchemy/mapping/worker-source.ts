/** A mapping as the worker gets it: `Source` in worker/protocol.py. */

import type { EntityLayout } from '../../../../scenario/layout.js';
import { importsFor } from '../python/imports.js';
import { classes } from './classes.js';
import { callbacks } from './events.js';
import { chosenStrategy } from './loading.js';
import type { Printing } from './printing.js';

export function workerSource(printing: Printing): object {
  const { entities } = printing.layout;
  const code = [...classes(printing), ...callbacks(printing)].join('\n\n\n');
  const properties = [
    ...entities.flatMap(({ fields }) => fields.map(({ name }) => name)),
    ...entities.flatMap(({ embedded = [] }) => embedded.flatMap(({ path }) => path)),
    ...printing.associations.map(({ property }) => property),
  ];
  return {
    module: `${importsFor(code)}\n\n\n${code}\n`,
    entities: Object.fromEntries(entities.map((entity) => [entity.name, entitySource(printing, entity)])),
    attributes: Object.fromEntries(properties.map((name) => [name, printing.attribute(name)])),
    strategy: chosenStrategy(printing.layout) ?? null,
    listened: printing.associations.flatMap(({ entity, property, listener }) =>
      listener ? [[entity, printing.attribute(property)]] : [],
    ),
  };
}

function entitySource(printing: Printing, { name, keyColumns }: EntityLayout): object {
  const lineage = printing.lineage(name);
  const spelled = (path: string[]): string[] => path.map((part) => printing.attribute(part));
  const fields = printing
    .fieldsOf(name)
    .map(({ name: field, type = 'text', array = false, path = [], default: initial = null }) => [
      printing.attribute(field),
      { type, array, path: spelled(path), default: initial },
    ]);
  const embedded = lineage.flatMap((holder) =>
    (printing.entity(holder).embedded ?? []).map(({ path }) => [
      spelled(path).join('.'),
      printing.compositeClass(holder, path),
    ]),
  );
  const links = lineage
    .flatMap((holder) => printing.associationsOf(holder))
    .filter(({ holdsKey, relation }) => holdsKey && relation.storage.kind === 'column')
    .map((end) => [
      printing.attribute(end.property),
      printing.linkColumns(end).map((column) => printing.columnAttribute(column)),
    ]);
  return {
    className: printing.className(name),
    keyTypes: keyColumns.map(({ type }) => type),
    fields: Object.fromEntries(fields),
    embedded: Object.fromEntries(embedded),
    alwaysLoaded: printing.alwaysLoaded(name),
    links: Object.fromEntries(links),
  };
}
