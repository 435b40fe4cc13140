/** Applies to the model the steps that act on one named object. */

import type { Step } from '../../scenario/format.js';
import { objectsIn } from '../../scenario/step-names.js';
import { type Context, Unsupported } from '../model/context.js';
import { patch, preload, specialLoad } from '../values/partial.js';
import { blurOvertaken, lock } from '../values/second-writer.js';
import { isHidden, mark } from '../values/soft-delete.js';
import { detach } from './detachment.js';
import { create, edit } from './edits.js';
import { embed, mutate, set } from './inner-edits.js';
import { persist, remove } from './lifecycle.js';
import { type Expected, inspect, load } from './loading.js';
import { merge, reattach } from './merge.js';
import { refresh } from './refresh.js';

export type ObjectStep = Extract<Step, { object: string }>;

/** Returns what the step must see. Throws `Unsupported`. */
export function applyStep(context: Context, step: ObjectStep): Expected[] {
  if (step.op === 'load') blurOvertaken(context, step.refresh ? context.items.get(step.object) : undefined);
  if (step.op === 'load' && (step.only || step.readOnly || step.refresh)) return specialLoad(context, step);
  if (step.op === 'load' || step.op === 'reference') return load(context, step);
  if (step.op === 'patch' && step.preload) preload(context, step);
  if (editsLostRow(context, step)) return [];
  const names = namesOf(context, step);
  if (!allUsable(context, step.op === 'new' ? names.slice(1) : names)) {
    // The model cannot follow this step, so all that it names is open too.
    for (const name of context.refusal ? [] : names) {
      const row = context.bindings.get(name)?.name ?? name;
      context.doubt('stale-object', row);
      context.transaction.called.add(row);
    }
    return [];
  }
  if (step.op === 'new') {
    create(context, step);
    return [];
  }
  const item = context.named(step.object);
  if (['persist', 'merge', 'remove'].includes(step.op)) context.transaction.called.add(item.name);
  if (
    !['restore', 'alias', 'inspect'].includes(step.op) &&
    names.some((name) => isHidden(context, context.named(name).name))
  )
    throw new Unsupported(`step ${context.step + 1} uses an object that is soft-deleted`);
  if (mayWithdrawRefusal(context, step)) context.doubt('detached-object', item.name);
  // Where no manual says that its edits are ignored, a read-only object may be one that the context does not manage.
  if (item.entity.readOnly && context.semantics.readOnlyEntity !== 'ignored' && item.state === 'detached')
    context.doubt('read-only-object', item.name);
  switch (step.op) {
    case 'inspect':
      return inspect(context, item);
    case 'alias':
      context.bindings.set(step.as, item);
      context.entityNames.set(step.as, item.entity.name);
      break;
    case 'persist':
    case 'remove': {
      const managed = item.state === 'detached' ? reattach(context, item, step.op) : item;
      if (managed) (step.op === 'persist' ? persist : remove)(context, managed);
      break;
    }
    case 'merge':
      merge(context, item, step.object);
      break;
    case 'detach':
      detach(context, item);
      break;
    case 'refresh':
      refresh(context, item);
      break;
    case 'set':
      set(context, item, step);
      break;
    case 'soft-remove':
    case 'restore':
      mark(context, item, step.op);
      break;
    case 'patch':
      patch(context, item, step);
      break;
    case 'lock':
      lock(context, item, step);
      break;
    case 'embed':
      embed(context, item, step);
      break;
    case 'mutate':
      mutate(context, item, step);
      break;
    default:
      edit(context, item, step);
  }
  return [];
}

/** The program cannot know that a second writer has deleted the row, and the flush must tell it. */
function editsLostRow(context: Context, step: ObjectStep): boolean {
  const item = context.bindings.has(step.object) ? undefined : context.items.get(step.object);
  if (
    step.op !== 'set' ||
    !item?.overtaken ||
    item.state !== 'deleted' ||
    item.entity.properties.has(step.property)
  )
    return false;
  set(context, item, step);
  return true;
}

/** These refusals may wait for the flush, and by then a later step may have taken their cause away. */
function mayWithdrawRefusal({ refusal }: Context, { op }: ObjectStep): boolean {
  const mayWait = refusal?.rule === 'detached-object' || refusal?.rule === 'version';
  return mayWait && (op === 'remove' || op === 'detach' || op === 'refresh');
}

function namesOf(context: Context, step: ObjectStep): string[] {
  const entity = context.model.entities.get(
    step.op === 'new' ? step.entity : (context.entityNames.get(step.object) ?? ''),
  );
  return objectsIn(step, (property) => entity?.properties.has(property) ?? false);
}

function allUsable(context: Context, names: string[]): boolean {
  for (const name of names) {
    const item = context.bindings.get(name) ?? context.items.get(name);
    const isGone = !item && context.entityNames.has(name);
    if (isGone || item?.state === 'deleted') {
      context.doubt('stale-object', name);
      return false;
    }
    if (item && item.held !== 'no') continue;
    if (context.doubts.length > 0 || context.refusal) return false;
    throw new Unsupported(`step ${context.step + 1} uses ${name}, which the loads before it do not reach`);
  }
  return true;
}
