/** Checks the keys, hierarchies, constraints and callbacks of a mapping whose relations are sound. */

import { unknownName } from '../../input/input-error.js';
import type { Path, Problem } from '../../input/problem.js';
import type { EntitySpec, Mapping } from '../format.js';
import {
  derivedFrom,
  inheritanceOf,
  keyColumnsOf,
  lineageOf,
  ownedRelation,
  ownedToOnes,
  rootOf,
} from '../layout-of.js';
import { type Edge, reaches } from '../reachability.js';
import { checkEmbedded, checkFields, checkSupplied } from './fields.js';

type Report = (path: Path, message: string) => void;

export function entityProblems(mapping: Mapping): Problem[] {
  const problems: Problem[] = [];
  for (const check of [
    checkBase,
    checkSubtype,
    checkKey,
    checkNullKey,
    checkUnique,
    checkFields,
    checkSupplied,
    checkEmbedded,
    checkCallbacks,
  ]) {
    for (const [name, spec] of Object.entries(mapping.entities)) {
      check(mapping, name, spec, (path, message) =>
        problems.push({ path: ['mapping', 'entities', name, ...path], message }),
      );
    }
    if (problems.length > 0) break;
  }
  return problems;
}

function checkBase(mapping: Mapping, name: string, spec: EntitySpec, report: Report): void {
  if (spec.extends === undefined) return;
  if (!mapping.entities[spec.extends])
    report(['extends'], unknownName('entity', spec.extends, Object.keys(mapping.entities)));
  else if (lineageOf(mapping, spec.extends).includes(name))
    report(['extends'], `${name} would extend itself`);
}

function checkSubtype(mapping: Mapping, name: string, spec: EntitySpec, report: Report): void {
  if (spec.extends === undefined) return;
  for (const key of ['key', 'nullKey', 'version', 'readOnly', 'equality'] as const) {
    if (spec[key] !== undefined)
      report([key], `only ${rootOf(mapping, name)}, the root of the hierarchy, can set this`);
  }
  const keys = (mapping.relations ?? []).filter(
    ({ kind, owner, inverse }) => (kind === 'one-to-many' ? inverse : owner).entity === name,
  );
  if (inheritanceOf(mapping, name) === 'joined') {
    if (keys.some(({ onDelete }) => onDelete === 'cascade')) {
      report([], "onDelete: cascade on a joined subtype's key would delete only part of its row");
    }
  } else if ([...keys, ...Object.values(spec.fields ?? {})].some(({ required }) => required)) {
    report([], 'a subtype in a single table can have nothing required, since other types share its columns');
  }
}

function checkKey(mapping: Mapping, name: string, spec: EntitySpec, report: Report): void {
  const toOnes = ownedToOnes(mapping, name).map(({ owner }) => owner.property);
  const edges = Object.entries(mapping.entities).flatMap(([entity, other]) =>
    derivedFrom(other).map(
      (property): Edge => [
        entity,
        rootOf(mapping, ownedRelation(mapping, entity, property)?.inverse.entity ?? ''),
      ],
    ),
  );
  for (const [index, property] of derivedFrom(spec).entries()) {
    const at = ['key', 'derivedFrom', index];
    const relation = ownedRelation(mapping, name, property);
    if (!relation || !toOnes.includes(property))
      report(at, unknownName(`to-one that ${name} owns`, property, toOnes));
    else if (derivedFrom(spec).indexOf(property) < index) report(at, `"${property}" is listed twice`);
    else if (relation.onDelete === 'set-null' || relation.readOnly)
      report(at, 'a part of a key cannot be null or read-only');
    else if (reaches(edges, rootOf(mapping, relation.inverse.entity), name))
      report(at, `the key of ${name} would be derived from itself`);
  }
}

function checkNullKey(mapping: Mapping, name: string, spec: EntitySpec, report: Report): void {
  if (spec.nullKey && (derivedFrom(spec).length === 0 || keyColumnsOf(mapping, name).length < 2))
    report(['nullKey'], 'only a derived key of several columns has a key object that relations fill');
}

function checkUnique(mapping: Mapping, name: string, spec: EntitySpec, report: Report): void {
  const valid = [
    ...Object.keys(spec.fields ?? {}),
    ...ownedToOnes(mapping, name).map(({ owner }) => owner.property),
  ];
  for (const [index, { properties }] of (spec.unique ?? []).entries()) {
    const wrong = properties.find((property) => !valid.includes(property));
    if (wrong) report(['unique', index], unknownName(`field or to-one of ${name}`, wrong, valid));
    if (new Set(properties).size < properties.length) report(['unique', index], 'a property is listed twice');
  }
  for (const [field, { deferred, unique }] of Object.entries(spec.fields ?? {})) {
    if (deferred && !unique)
      report(['fields', field, 'deferred'], 'only a unique field has a check to defer');
  }
}

function checkCallbacks(mapping: Mapping, name: string, spec: EntitySpec, report: Report): void {
  const parents = (mapping.relations ?? []).filter(
    ({ kind, inverse }) => kind === 'many-to-one' && inverse.property,
  );
  for (const [index, callback] of (spec.callbacks ?? []).entries()) {
    if (callback.do === 'read') {
      const ends = (mapping.relations ?? []).flatMap(({ owner, inverse }) => [owner, inverse]);
      const own = ends.flatMap(({ entity, property }) => (entity === name && property) || []);
      if (!own.includes(callback.property))
        report(['callbacks', index, 'property'], unknownName(`relation of ${name}`, callback.property, own));
      continue;
    }
    const side = callback.do === 'add-child' ? 'inverse' : 'owner';
    const options = parents.filter((relation) => relation[side].entity === name);
    const relation = options.find((option) => option[side].property === callback.property);
    const at = ['callbacks', index, 'property'];
    if (!relation) {
      report(
        at,
        unknownName(
          `end of a two-way many-to-one of ${name}`,
          callback.property,
          options.flatMap((option) => option[side].property ?? []),
        ),
      );
    } else if (
      side === 'inverse' &&
      mapping.entities[rootOf(mapping, relation.owner.entity)]?.key !== 'generated'
    ) {
      report(at, `${relation.owner.entity} needs a generated key, since no step gives the child one`);
    }
  }
}
