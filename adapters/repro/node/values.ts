/** Typed values and keys as the literals that a program would write. */

import type { ValueType } from '../../../scenario/format.js';
import type { EntityLayout, KeyColumn } from '../../../scenario/layout.js';
import { arrayMembers, type Typed } from '../../../scenario/types/canonical.js';
import type { Key } from '../../worker/protocol.js';
import type { Classes } from './classes.js';
import { Code, literal } from './source.js';

/** How a program holds a value. A `local-date` shows its text in the local zone, and a `utc-date` in UTC. */
export type Native =
  'string' | 'number' | 'bigint' | 'boolean' | 'local-date' | 'utc-date' | 'buffer' | 'json' | 'converted';

/** An ORM's own choice for a field, or for the members of an array, where it is not the usual one. */
export type NativeChoice = (field: Typed) => Native | undefined;

const USUAL: Record<ValueType, Native> = {
  text: 'string',
  integer: 'number',
  bigint: 'bigint',
  decimal: 'string',
  boolean: 'boolean',
  date: 'string',
  timestamp: 'local-date',
  instant: 'utc-date',
  enum: 'string',
  binary: 'buffer',
  json: 'json',
  converted: 'converted',
};

const TYPE_NAMES: Partial<Record<Native, string>> = {
  'local-date': 'Date',
  'utc-date': 'Date',
  buffer: 'Buffer',
  json: 'any',
};

export class ValueSource {
  constructor(
    private readonly classes: Classes,
    private readonly choice: NativeChoice = () => undefined,
  ) {}

  nativeOf(field: Typed): Native {
    return this.choice(field) ?? USUAL[field.type ?? 'text'];
  }

  /** Its TypeScript type, without the null of an optional field. */
  typeOf(field: Typed): string {
    const native = this.nativeOf(field);
    const name = native === 'converted' ? this.classes.valueClass : (TYPE_NAMES[native] ?? native);
    return field.array ? `(${name} | null)[]` : name;
  }

  of(field: Typed, text: string | null): Code {
    if (text === null || !field.array) return this.member(field, text);
    return new Code(literal(arrayMembers(text).map((member) => this.member(field, member))));
  }

  /** One value, or one member of an array. */
  member(field: Typed, text: string | null): Code {
    return new Code(text === null ? 'null' : this.scalar(this.nativeOf(field), text));
  }

  /** One value for each key column, from the key's stored form. */
  key({ keyColumns }: EntityLayout, key: Key): Code[] {
    return [key].flat().map((part, index) => {
      const isConverted = keyColumns[index]?.type === 'converted';
      return new Code(isConverted ? this.scalar('converted', `${part}`.slice(1, -1)) : literal(part));
    });
  }

  /** The value of a key column, from an expression for its stored text. */
  keyPart({ type }: KeyColumn, text: string): string {
    if (type === 'integer') return `Number(${text})`;
    return type === 'converted' ? `new ${this.classes.valueClass}(${text}!.slice(1, -1))` : `${text}!`;
  }

  private scalar(native: Native, text: string): string {
    switch (native) {
      case 'string':
        return literal(text);
      case 'number':
        return literal(Number(text));
      case 'bigint':
        return `${BigInt(text)}n`;
      case 'boolean':
        return literal(text === 'true');
      case 'local-date':
      case 'utc-date': {
        const time = text.includes('T') ? text.replace('Z', '') : `${text}T00:00:00.000`;
        return `new Date(${literal(native === 'utc-date' ? `${time}Z` : time)})`;
      }
      case 'buffer':
        return `Buffer.from(${literal(text)}, 'hex')`;
      case 'json':
        return literal(JSON.parse(text));
      case 'converted':
        return `new ${this.classes.valueClass}(${literal(text)})`;
    }
  }
}
