/** Values as a program holds them. Times, bytes, lists, JSON and tickets are objects that it can change in place. */
import type { Fault } from '../faults.js';

/** The program's own class, which a converter stores. */
export class Ticket {
  constructor(public text: string) {}
}

export type Native =
  | null
  | string
  | number
  | bigint
  | boolean
  | Date
  | Uint8Array
  | Ticket
  | Native[]
  | { [key: string]: Native };

export function copyOf(value: Native): Native {
  return value instanceof Ticket ? new Ticket(value.text) : structuredClone(value);
}

/** What dirty checking later compares the value with. */
export function snapshotOf(value: Native, fault: Fault | undefined): Native {
  if (fault === 'snapshot-shares-value') return value;
  if (fault === 'snapshot-copies-one-level' && isJsonObject(value)) return { ...value };
  return copyOf(value);
}

export function isJsonObject(value: unknown): value is Record<string, Native> {
  return value instanceof Object && Object.getPrototypeOf(value) === Object.prototype;
}
