import { unknownName } from '../../input/input-error.js';
import type { Path, Problem } from '../../input/problem.js';
import type { Mapping, RelationSpec } from '../format.js';
import { DISCRIMINATOR, KEY, KEY_PART, LABEL, VERSION } from '../layout.js';
import { embeddedOf, layoutOf, rootOf, usesLinkTable } from '../layout-of.js';
import { type Edge, reaches } from '../reachability.js';
import { schemaOf } from '../storage/schema.js';
import { columnProblems } from './columns.js';
import { entityProblems } from './entities.js';
import { growthProblems } from './limits.js';

const RESERVED =
  /^the table (pg_|sqlite_)|\.(xmin|xmax|cmin|cmax|ctid|tableoid|db_row_id|db_trx_id|db_roll_ptr)$/;

export function mappingProblems(mapping: Mapping): Problem[] {
  const entities = Object.keys(mapping.entities);
  if (entities.length === 0) {
    return [{ path: ['mapping', 'entities'], message: 'a mapping needs at least one entity' }];
  }
  const problems = (mapping.relations ?? []).flatMap((relation, index) =>
    relationProblems(mapping, relation, ['mapping', 'relations', index]),
  );
  if (problems.length > 0) return problems;
  for (const check of [
    entityProblems,
    columnProblems,
    repeatedProperties,
    eagerCycles,
    growthProblems,
    sqlNameProblems,
  ]) {
    const found = check(mapping);
    if (found.length > 0) return found;
  }
  return [];
}

function relationProblems(mapping: Mapping, relation: RelationSpec, at: Path): Problem[] {
  const entities = Object.keys(mapping.entities);
  const problems: Problem[] = [];
  const report = (path: Path, message: string): void => {
    problems.push({ path: [...at, ...path], message });
  };
  for (const side of ['owner', 'inverse'] as const) {
    const end = relation[side];
    if (!entities.includes(end.entity)) report([side, 'entity'], unknownName('entity', end.entity, entities));
    if (end.property === undefined && (end.orphanRemoval || end.cascade?.length)) {
      report([side], 'an end without a property cannot cascade or remove orphans');
    }
    const sharesMembers =
      side === 'owner' ? relation.kind.startsWith('many') : relation.kind.endsWith('many');
    const many = side === 'owner' ? relation.kind.endsWith('many') : relation.kind.startsWith('many');
    if ((end.collection || end.listener) && !(many && end.property))
      report([side], 'this end is no collection');
    if (end.fetch && !end.property) report([side, 'fetch'], 'an end without a property is never fetched');
    if (end.collection === 'list' && (side === 'inverse' || !usesLinkTable(relation))) {
      report([side, 'collection'], 'only the owner of a link table can store an order');
    }
    if (end.orphanRemoval && sharesMembers) {
      report([side, 'orphanRemoval'], 'only a one-to-one or one-to-many end can remove orphans');
    }
  }
  if (relation.kind === 'one-to-many' && relation.inverse.property !== undefined) {
    report(['inverse', 'property'], 'a one-to-many is one-way. For two ways, write it as a many-to-one');
  }
  if (relation.joinTable && !relation.kind.endsWith('many')) {
    report(['joinTable'], `a ${relation.kind} is stored in a column, not in a join table`);
  }
  const { kind, owner, inverse, joinOn } = relation;
  const isPlain = !relation.required && !relation.onDelete && !owner.cascade?.length && !owner.orphanRemoval;
  if (relation.readOnly && !(kind === 'many-to-one' && isPlain && !inverse.property)) {
    report(['readOnly'], 'only a one-way, nullable many-to-one with no cascade or onDelete can be read-only');
  }
  if (joinOn && !(kind === 'one-to-many' && isPlain && !relation.joinTable && !relation.deferred)) {
    report(['joinOn'], 'only a one-to-many with no other options can join on a field');
  } else if (joinOn && [owner, inverse].some(({ entity }) => !mapping.entities[entity]?.fields?.[joinOn])) {
    report(['joinOn'], `both ${owner.entity} and ${inverse.entity} need a field "${joinOn}"`);
  }
  if (relation.in && (!kind.endsWith('one') || inverse.property || relation.required || relation.readOnly))
    report(['in'], 'an embedded value can hold only a one-way, nullable to-one that is not read-only');
  if (usesLinkTable(relation)) {
    if (relation.deferred) report(['deferred'], 'a relation in a link table cannot be deferred');
    if (relation.required) report(['required'], 'a relation in a link table cannot be required');
    if (relation.onDelete) report(['onDelete'], 'a relation in a link table takes no onDelete');
  } else if (relation.required && relation.onDelete === 'set-null') {
    report(['onDelete'], 'a required key cannot be set to null');
  }
  return problems;
}

function repeatedProperties(mapping: Mapping): Problem[] {
  const problems: Problem[] = [];
  const seen = new Set<string>();
  const claim = (entity: string, property: string, path: Path): void => {
    const lowered = property.toLowerCase();
    const root = rootOf(mapping, entity);
    const added = [KEY, LABEL, DISCRIMINATOR];
    if (mapping.entities[root]?.key === 'composite') added.push(KEY_PART);
    if (mapping.entities[root]?.version) added.push(VERSION);
    if (added.includes(lowered)) {
      problems.push({ path, message: `every entity already has "${lowered}". Choose another name` });
    } else if (seen.has(`${root}.${lowered}`)) {
      problems.push({ path, message: `${entity} or its hierarchy already has a property "${property}"` });
    }
    seen.add(`${root}.${lowered}`);
  };
  for (const [entity, spec] of Object.entries(mapping.entities)) {
    for (const group of ['fields', 'collections'] as const) {
      for (const name of Object.keys(spec[group] ?? {}))
        claim(entity, name, ['mapping', 'entities', entity, group, name]);
    }
    for (const { path } of embeddedOf(mapping, entity)) {
      const [name, at] = [path.at(-1) ?? '', ['mapping', 'entities', entity]];
      if (name in Object.prototype) problems.push({ path: at, message: `the name "${name}" is reserved` });
      else claim(entity, name, at);
    }
  }
  for (const [index, relation] of (mapping.relations ?? []).entries()) {
    for (const side of ['owner', 'inverse'] as const) {
      const { entity, property } = relation[side];
      if (property) claim(entity, property, ['mapping', 'relations', index, side, 'property']);
    }
    if (relation.keyField)
      claim(relation.owner.entity, `${relation.owner.property}Key`, [
        'mapping',
        'relations',
        index,
        'keyField',
      ]);
  }
  return problems;
}

function eagerCycles(mapping: Mapping): Problem[] {
  const edges = (mapping.relations ?? []).flatMap(({ owner, inverse }) =>
    [
      [owner, inverse],
      [inverse, owner],
    ].flatMap(([from, to]): Edge[] =>
      from?.fetch === 'eager' && to ? [[rootOf(mapping, from.entity), rootOf(mapping, to.entity)]] : [],
    ),
  );
  const cycle = edges.find(([from, to]) => reaches(edges, to, from));
  return cycle
    ? [{ path: ['mapping', 'relations'], message: `eager relations lead from ${cycle[0]} back to it` }]
    : [];
}

function sqlNameProblems(mapping: Mapping): Problem[] {
  const { tables, sequences } = schemaOf(layoutOf(mapping), { linkRowsCascade: false });
  const names = tables.flatMap((table) => [
    `the table ${table.name}`,
    ...table.columns.map((column) => `the column ${table.name}.${column.name}`),
  ]);
  names.push(...sequences.map((sequence) => `the table ${sequence}`));
  const long = names.find((name) => /\w{64}$/.test(name));
  if (long)
    return [
      { path: ['mapping'], message: `${long} has a name of more than 63 characters. Shorten its parts` },
    ];
  const reserved = names.find((name) => RESERVED.test(name));
  if (reserved)
    return [{ path: ['mapping'], message: `a database reserves the name of ${reserved}. Rename it` }];
  const repeated = names.find((name, index) => names.indexOf(name) !== index);
  if (repeated === undefined) return [];
  return [{ path: ['mapping'], message: `two names in this mapping both become ${repeated}. Rename one` }];
}
