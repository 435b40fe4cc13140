/** The rows of a direct write, with a program's values in place of texts. */
import type { DirectRow, DirectWorkerStep } from '../../protocol.js';
import type { Instance, Shapes } from '../shapes.js';
import type { Values } from './values.js';

export interface NativeRow {
  label: string;
  /** Null where the ORM or the database is to choose it. */
  key: unknown[] | null;
  /** By flat name, as are the links. */
  values: Record<string, unknown>;
  /** A to-one with no target is null. One with `references` points at its target by `referenced`. */
  links: Record<string, { entity: string; key: unknown[]; referenced?: string }[]>;
}

type WithNativeRows<Step> = Step extends unknown ? Omit<Step, 'rows'> & { rows: NativeRow[] } : never;

export type DirectWrite = WithNativeRows<DirectWorkerStep>;

/** What a direct write handed back, in the order of its rows. */
export interface HandedBack {
  /** The generated keys of an insert with `returning`. */
  keys?: unknown[];
  /** The context's objects for upserted rows, from an ORM whose profile has `upserted`. */
  objects?: Instance[];
}

export function directWriteOf(step: DirectWorkerStep, shapes: Shapes, values: Values): DirectWrite {
  const target = ({ object, entity, key, referenced }: DirectRow['links'][string][number]) => {
    if (key === null) throw new Error(`"${object}" has no key yet`);
    return { entity, key: values.nativeKey(entity, key), referenced };
  };
  const rows = step.rows.map(
    (row): NativeRow => ({
      label: row.object,
      key: row.key === null ? null : values.nativeKey(row.entity, row.key),
      values: mapValues(row.values, (value, name) => {
        if (Array.isArray(value)) throw new Error(`${row.entity}.${name} is a collection of values`);
        return values.native(shapes.field(row.entity, name), value);
      }),
      links: mapValues(row.links, (targets) => targets.map(target)),
    }),
  );
  return { ...step, rows };
}

function mapValues<From, To>(
  record: Record<string, From>,
  map: (value: From, name: string) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([name, value]) => [name, map(value, name)]));
}
