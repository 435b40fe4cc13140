/** What a direct insert, update or upsert does to one row. */

import { hasSuppliedPart, pathOf } from '../../scenario/embedded.js';
import type { Entity } from '../../scenario/ends.js';
import type { DirectStep, Values } from '../../scenario/format.js';
import { type Graph, linkedTo, linkOf, type Node, namesIn } from '../../scenario/graph.js';
import { isChosen } from '../../scenario/storage/keys.js';
import { ANY, fromWritten } from '../../scenario/values.js';
import type { FlushPlan } from '../flush/plan.js';
import { type Context, Unsupported } from '../model/context.js';
import type { Situation } from '../sameness/situations.js';

/** One direct write. The reasons for what it does go into `plan`. */
export interface Call {
  context: Context;
  step: DirectStep;
  entity: Entity;
  plan: FlushPlan;
}

export type NamedRow = [name: string, values: Values];

export function unsupported({ context }: Call, what: string): never {
  throw new Unsupported(`step ${context.step + 1} ${what}`);
}

export function inserted({ name, fields, collections }: Entity, values: Values): Node {
  const entries = [
    ...fields.map((field) => [
      field.name,
      field.insertable === false || !(field.name in values)
        ? (field.default ?? null)
        : fromWritten(values[field.name]),
    ]),
    ...collections.map((collection) => [
      collection.name,
      fromWritten(values[collection.name], collection.kind),
    ]),
  ];
  return { entity: name, fields: Object.fromEntries(entries) };
}

export function writeRow(call: Call, graph: Graph, [name, values]: NamedRow): Graph {
  const { context, step, entity, plan } = call;
  const old = graph.nodes.get(name);
  requireKeys(call, graph, [name, values]);
  const note = (situation: Situation, text: string): void => {
    const own = step.op === 'upsert' ? situation : (`direct-${step.op}` as const);
    plan.facts.push({
      row: name,
      rule: 'direct-write',
      situation: own,
      step: context.step,
      text,
      weighty: true,
    });
  };
  if (old && isSkipped(step, old)) {
    note('upsert-skips', `${name} exists, and the upsert is to leave it as it is`);
    return graph;
  }
  note(old ? 'upsert-updates' : 'upsert-inserts', `${name} is ${old ? 'updated' : 'inserted'} directly`);
  if (old && 'stale' in step && step.stale) {
    const text = `${name} is written with an older version than its row has`;
    plan.mustFail ??= { rule: 'version', situation: 'stale-edit', step: context.step, text };
  }
  const node = old ? updated(call, old, [name, values]) : inserted(entity, values);
  let { links } = graph;
  for (const [property, end] of [...entity.properties].filter(([key]) => key in values)) {
    const others = links.filter((link) => link.relation !== end.relation || link.owner !== name);
    links = [...others, ...namesIn(values[property]).map((member) => linkOf(end, name, member))];
  }
  return { nodes: new Map(graph.nodes).set(name, node), links };
}

function isSkipped(step: DirectStep, { fields }: Node): boolean {
  if (step.op !== 'upsert') return false;
  return !!step.keep || Object.entries(step.where ?? {}).some(([field, value]) => fields[field] !== value);
}

function updated({ context, entity, plan }: Call, old: Node, [name, values]: NamedRow): Node {
  const named = entity.fields.filter((field) => field.name in values);
  const open = named.filter(({ updatable }) => updatable !== false);
  if (open.length === 0 && named.length > 0 && named.length === Object.keys(values).length) {
    const text = `none of the values for ${name} is updatable`;
    plan.mayFail ??= { rule: 'closed-field', situation: 'edited', step: context.step, text };
  }
  // An upsert takes its new values from the row that it would have inserted.
  if (open.some(({ insertable }) => insertable === false))
    plan.doubts.push({ question: 'read-only-object', object: name });
  const written = open.map((field) => [field.name, fromWritten(values[field.name])]);
  return { entity: old.entity, fields: { ...old.fields, ...Object.fromEntries(written) } };
}

/** The call finds its row, and the targets of its links, by their keys. */
function requireKeys(call: Call, graph: Graph, [name, values]: NamedRow): void {
  const { context, step, entity } = call;
  const old = graph.nodes.get(name);
  if (!old && (step.op === 'update' || context.entityNames.has(name)))
    unsupported(call, `writes ${name}, which has no row by then`);
  if (step.op === 'upsert' && Object.keys(step.where ?? {}).some((field) => old?.fields[field] === ANY))
    unsupported(call, `tests a value of ${name} that is not certain`);
  if (
    old &&
    Object.keys(values).some((part) =>
      pathOf(entity, part)
        .slice(0, 1)
        .some((outer) => hasSuppliedPart(entity, outer)),
    )
  )
    unsupported(call, 'replaces a value that has a supplied part');
  const on = step.op === 'upsert' ? step.on : undefined;
  if (on && old && old.fields[on] !== values[on])
    unsupported(call, `looks for ${name} by a ${on} that it does not have`);
  const isBeside = (target: string): boolean =>
    isChosen(entity) && step.op !== 'delete' && target in step.rows;
  for (const [property, end] of entity.properties) {
    const targets = namesIn(values[property]);
    const keyless = targets.find((target) => !context.stored.nodes.has(target) && !isBeside(target));
    if (keyless) unsupported(call, `links ${keyless}, which has no key by then`);
    const isKey = entity.derivedFrom.includes(property) && property in values;
    if (old && isKey && linkedTo(graph.links, name, end)[0] !== targets[0])
      unsupported(call, `changes the key of ${name}`);
  }
}
