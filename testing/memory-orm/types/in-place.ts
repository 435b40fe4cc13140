/** The program changes the object that a field holds. The ORM is not told. */
import type { StepOf } from '../../../scenario/format.js';
import type { FieldLayout } from '../../../scenario/layout.js';
import { UsageError } from '../errors.js';
import type { Fault } from '../faults.js';
import { parsed } from './codecs.js';
import { type Native, Ticket } from './native.js';

export function mutate(
  field: FieldLayout,
  held: Native,
  { at = [], value }: StepOf<'mutate'>,
  fault: Fault | undefined,
): void {
  const part = value === undefined ? undefined : parsed({ type: field.type }, value);
  const key = at.at(-1) ?? '';
  const holder = at.slice(0, -1).reduce<unknown>((outer, step) => Object(outer)[step], held);
  if (holder instanceof Date && part instanceof Date) holder.setTime(part.getTime());
  else if (holder instanceof Ticket && part instanceof Ticket) holder.text = part.text;
  else if (holder instanceof Uint8Array && part instanceof Uint8Array) holder.set(part, Number(key));
  else if (Array.isArray(holder)) holder.splice(Number(key), 1, ...(part === undefined ? [] : [part]));
  else if (holder instanceof Object) setEntry(holder, key, part);
  // A faulty ORM may be the reason why the value is not there.
  else throw new (fault ? TypeError : UsageError)(`${field.name} holds nothing to change at [${at}]`);
}

/** An assignment to the key `__proto__` would set the prototype. */
function setEntry(holder: object, key: string | number, value: Native | undefined): void {
  if (value === undefined) Reflect.deleteProperty(holder, key);
  else Object.defineProperty(holder, key, { value, enumerable: true, writable: true, configurable: true });
}
