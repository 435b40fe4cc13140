/** Writes a direct write on Hibernate, as calls of a StatelessSession. */
import { KEY, LABEL, VERSION } from '../../../../../../scenario/layout.js';
import { missing } from '../../../../../navigation.js';
import type { DirectRow, DirectWorkerStep } from '../../../../../worker/protocol.js';
import { block, call, literal } from '../../../java/syntax.js';
import { assignment, getters, placeOf } from '../../../mapping/access.js';
import { keyExpression, keyShape } from '../../../mapping/key-shape.js';
import { keyValues } from '../lookup.js';
import type { Scope } from '../scope.js';
import { mapMembers, valueMembers } from '../value-members.js';
import { fieldLiteral } from '../values/literals.js';
import { columnsOf, type NamedRow, rowKey } from './keys.js';

export function statelessWrite(scope: Scope, step: DirectWorkerStep): string[] {
  const { names, vendor } = scope.subject;
  const type = names.entity(step.entity);
  scope.written.clear();
  for (const { object } of step.rows)
    scope.written.set(object, names.temporary(`${names.variable(object)}Row`));
  const variables = [...scope.written.values()];
  const calls =
    variables.length > 1 && vendor.since('7.0.0')
      ? [`session.${step.op}Multiple(${call('List.of', variables)});`]
      : variables.map((variable) => `session.${step.op}(${variable});`);
  const body = [
    ...step.rows.flatMap((row) => origin(scope, step, row)),
    ...step.rows.flatMap((row) => edits(scope, row)),
    ...calls,
  ];
  return [
    // A check may ask an inserted object for its key.
    ...(step.op === 'insert' ? variables.map((variable) => `${type} ${variable} = new ${type}();`) : []),
    `${block('inStatelessSession(session ->', body)});`,
  ];
}

/** From version 8, `get` throws where there is no row. */
function lookUp({ subject }: Scope, row: NamedRow, key = rowKey(subject, row)): string {
  const method = subject.vendor.since('8.0.0') ? 'session.find' : 'session.get';
  return call(method, [`${subject.names.entity(row.entity)}.class`, key]);
}

/** Gets or makes the object of a row. */
function origin(scope: Scope, step: DirectWorkerStep, row: DirectRow): string[] {
  const { subject } = scope;
  const { names, mapping } = subject;
  const { keyColumns, key, derivedFrom } = mapping.entity(row.entity);
  const [type, variable] = [names.entity(row.entity), scope.written.get(row.object)];
  const set = (property: string, value: string): string => `${variable}.${names.setter(property)}(${value});`;
  const ownKey = key === 'derived' ? [] : keyValues(subject, row.entity, row.key);
  const identity = [
    ...ownKey.map((value, index) => set(keyColumns[index]?.name ?? '', value)),
    set(LABEL, literal(row.object)),
  ];
  if (step.op === 'insert') return identity;
  const stale =
    'stale' in step && step.stale ? [set(VERSION, `${variable}.${names.getter(VERSION)}() - 1`)] : [];
  if (step.op !== 'upsert') return [`${type} ${variable} = found(${lookUp(scope, row)});`, ...stale];
  const targets = derivedFrom.flatMap((property) => row.links[property] ?? []);
  const isKnownByTargets = targets.length > 0 && targets.length === derivedFrom.length;
  const columns = (isKnownByTargets ? targets : [row]).flatMap((one) => columnsOf(subject, one));
  const wanted = keyExpression(keyShape(subject, row.entity), columns);
  // An upsert generates no key, not even a derived one.
  const made = [
    `${variable} = new ${type}();`,
    ...(key === 'derived' ? [set(KEY, wanted)] : []),
    ...identity,
  ];
  const choice = block(`if (${variable} == null)`, made);
  return [
    `${type} ${variable} = ${lookUp(scope, row, wanted)};`,
    stale.length > 0 ? block(`${choice} else`, stale) : choice,
  ];
}

function edits(scope: Scope, { object, entity, values, links }: DirectRow): string[] {
  const { subject } = scope;
  const variable = scope.written.get(object) ?? '';
  const declared = (property: string) =>
    subject.mapping.property(entity, property) ?? missing(entity, 'property', property);
  const set = (property: string, value: string): string =>
    assignment(subject, variable, placeOf(declared(property), property), value);
  const collection = (property: string): string => getters(subject, variable, [property]);
  return [
    ...Object.entries(values).flatMap(([property, value]) => {
      const { field = {}, values: layout } = declared(property);
      if (!Array.isArray(value)) return layout ? [] : set(property, fieldLiteral(subject, field, value));
      if (!layout) return missing(entity, 'collection', property);
      const members = (layout.kind === 'map' ? mapMembers : valueMembers)(
        subject,
        collection(property),
        layout,
      );
      return value.flatMap((member) => members.add(member));
    }),
    ...Object.entries(links).flatMap(([property, rows]) => {
      const targets = rows.map((row) => scope.written.get(row.object) ?? lookUp(scope, row));
      return declared(property).association?.many
        ? targets.map((target) => `${collection(property)}.add(${target});`)
        : set(property, targets[0] ?? 'null');
    }),
  ];
}
