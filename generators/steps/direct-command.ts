/** The command that writes rows past the context. */

import type { Item } from '../../oracle/model/context.js';
import { referencedFields } from '../../oracle/values/columns.js';
import { DIRECT_OPS } from '../../scenario/direct-writes.js';
import type { Entity, Property } from '../../scenario/ends.js';
import type { DirectStep, StepOf, Values } from '../../scenario/format.js';
import { isChosen } from '../../scenario/storage/keys.js';
import { ownFields } from '../../scenario/supplied.js';
import { freeFields } from '../../scenario/validation/step-options.js';
import { scalarIn } from '../../scenario/values.js';
import { objectName } from '../graph.js';
import { someValues } from '../values.js';
import { valueFor } from './object-commands.js';
import type { Program } from './program.js';
import { settle } from './state-commands.js';

interface Batch {
  program: Program;
  entity: Entity;
  size: number;
}

export function write(program: Program): void {
  const { choices, traits } = program;
  const op = choices.pick(DIRECT_OPS.filter((name) => traits[`direct-${name}`]));
  const entity = choices.pick([...program.model.entities.values()].filter(({ readOnly }) => !readOnly));
  if (!op || !entity) return;
  settle(program);
  // Most programs keep such calls away from the objects that they hold.
  if (program.objects().some(({ held }) => held !== 'no') && choices.chance(60))
    program.emit({ op: 'reopen' });
  const size = traits['many-rows'] ? (choices.pick([1, 2, 2, 3]) ?? 1) : 1;
  const step = { insert, update, upsert, delete: erase }[op]({ program, entity, size });
  if (!step || Object.keys(step.rows).length === 0) return;
  program.emit(step);
  if (!program.ended && program.objects().some(({ isBehind }) => isBehind) && choices.chance(85))
    program.emit({ op: 'reopen' });
}

function storedRows({ program, entity }: Batch, count: number): Item[] {
  const stored = program.objects().filter((item) => item.entity === entity && program.context.isStored(item));
  return program.choices.shuffled(stored).slice(0, count);
}

function freshNames({ program, entity }: Batch, count: number): string[] {
  const names: string[] = [];
  for (let number = 1; names.length < count; number++)
    if (!program.context.entityNames.has(objectName(entity.name, number)))
      names.push(objectName(entity.name, number));
  return names;
}

function toOnes({ properties }: Entity): Property[] {
  return [...properties.values()].filter(({ holdsKey, relation }) => holdsKey && !relation.readOnly);
}

/** Some of the columns, and with `isWhole` all that a row needs. */
function someProperties({ program, entity }: Batch, isWhole: boolean): string[] {
  const columns = [
    ...ownFields(entity).map(({ name, required }) => ({ name, required })),
    ...toOnes(entity).map(({ property, relation }) => ({ name: property, required: relation.required })),
  ];
  const open = columns.filter(
    ({ name }) => isWhole || ![...entity.derivedFrom, ...referencedFields({ entity })].includes(name),
  );
  return open
    .filter(({ required }) => (isWhole && required) || program.choices.chance(55))
    .map(({ name }) => name);
}

function valuesFor({ program, entity }: Batch, properties: string[], old?: Item): Values {
  const { choices } = program;
  const pick = (name: string): string | null => {
    const end = entity.properties.get(name);
    const isRequired =
      end?.relation.required ?? entity.fields.some((field) => field.name === name && field.required);
    if (end && old && entity.derivedFrom.includes(name)) return program.members(old, end)[0]?.name ?? null;
    if (old && referencedFields({ entity }).includes(name)) return scalarIn(old.fields[name]);
    if (!isRequired && choices.chance(20)) return null;
    if (!end) return valueFor(program, entity, name);
    const stored = program.objects(end.target).filter((item) => program.context.isStored(item));
    return choices.pick(program.free(stored, end))?.name ?? null;
  };
  return Object.fromEntries(properties.map((name) => [name, pick(name)]));
}

function membersFor({ program, entity }: Batch): Values {
  const { choices } = program;
  const values: Values = {};
  for (const { name, kind, unique } of entity.collections) values[name] = someValues(choices, kind, unique);
  for (const end of entity.properties.values()) {
    const stored = program.objects(end.target).filter((item) => program.context.isStored(item));
    if (end.side === 'owner' && end.relation.storage.kind === 'table')
      values[end.property] = choices.some(program.free(stored, end), 50).map(({ name }) => name);
  }
  return values;
}

function hasKeyLinks({ derivedFrom }: Entity, rows: Record<string, Values>): boolean {
  return Object.values(rows).every((values) => derivedFrom.every((name) => values[name]));
}

function insert(batch: Batch): DirectStep | undefined {
  const { program, entity, size } = batch;
  const hasMembers = program.uses('inserted-members', 60);
  const rows: Record<string, Values> = {};
  for (const name of freshNames(batch, size))
    rows[name] = { ...valuesFor(batch, someProperties(batch, true)), ...(hasMembers && membersFor(batch)) };
  const step: StepOf<'insert'> = { op: 'insert', entity: entity.name, rows };
  if (program.uses('inserted-objects', 50)) step.objects = true;
  if (program.traits['returned-keys'] && ['generated', 'sequence'].includes(entity.key))
    step.returning = true;
  return hasKeyLinks(entity, rows) ? step : undefined;
}

function staleness({ program, entity }: Batch): { stale?: true } {
  return entity.version && program.uses('stale-write', 25) ? { stale: true } : {};
}

function update(batch: Batch): DirectStep {
  const rows = storedRows(batch, batch.size)
    .map((item) => [item.name, valuesFor(batch, someProperties(batch, false), item)] as const)
    .filter(([, values]) => Object.keys(values).length > 0);
  return { op: 'update', entity: batch.entity.name, rows: Object.fromEntries(rows), ...staleness(batch) };
}

function upsert(batch: Batch): DirectStep | undefined {
  const { program, entity, size } = batch;
  const { choices, traits } = program;
  const hasKey = isChosen(entity) || entity.key === 'derived';
  const unique = entity.fields.find((field) => field.unique && !field.deferred)?.name;
  const on = traits['upsert-on-field'] && (!hasKey || choices.chance(35)) ? unique : undefined;
  if (!on && !hasKey) return undefined;
  const existing = storedRows(batch, choices.between(size > 1 ? 0 : choices.below(2), size)).filter(
    (item) => !on || item.fields[on] !== null,
  );
  const objects = program.uses('upserted-objects', 40);
  const all = [
    ...ownFields(entity).map(({ name }) => name),
    ...toOnes(entity).map(({ property }) => property),
  ];
  const shared = objects ? all : someProperties(batch, true);
  const row = (name: string, old?: Item): [string, Values] => {
    // A new row may name fewer properties than the others, but a stored one would then be open.
    const properties =
      objects || old || existing.length > 0 || choices.chance(50) ? shared : someProperties(batch, true);
    const own =
      old || objects
        ? properties
        : properties.filter((property) => isNeeded(entity, property) || choices.chance(75));
    const values = valuesFor(batch, own, old);
    if (on) values[on] = old ? scalarIn(old.fields[on]) : program.newText();
    return [name, values];
  };
  const listed = [
    ...existing.map((item) => row(item.name, item)),
    ...freshNames(batch, size - existing.length).map((name) => row(name)),
  ];
  const rows = Object.fromEntries(choices.shuffled(listed));
  const step: StepOf<'upsert'> = {
    op: 'upsert',
    entity: entity.name,
    rows,
    ...(on && { on }),
    ...(objects && { objects }),
    ...upsertOption(batch, existing),
  };
  return hasKeyLinks(entity, rows) ? step : undefined;
}

function isNeeded({ fields, properties }: Entity, property: string): boolean {
  return (
    !!properties.get(property)?.relation.required ||
    fields.some(({ name, required }) => name === property && required)
  );
}

function upsertOption(batch: Batch, existing: Item[]): Pick<StepOf<'upsert'>, 'keep' | 'where' | 'stale'> {
  const { program } = batch;
  const { choices } = program;
  if (program.uses('keeping-upsert', 30)) return { keep: true };
  const field = program.uses('conditional-upsert', 35) && freeFields(batch.entity)[0]?.name;
  if (field)
    return { where: { [field]: scalarIn(choices.pick(existing)?.fields[field]) ?? program.newText() } };
  return existing.length > 0 ? staleness(batch) : {};
}

function erase(batch: Batch): DirectStep {
  return {
    op: 'delete',
    entity: batch.entity.name,
    rows: storedRows(batch, batch.size).map(({ name }) => name),
  };
}
