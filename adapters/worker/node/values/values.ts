/** Turns the texts of steps into a program's values, and back. */
import { inspect } from 'node:util';
import type { StepOf } from '../../../../scenario/format.js';
import { converted } from '../../../../scenario/storage/encoding.js';
import type { Typed } from '../../../../scenario/types/canonical.js';
import { mutableKind } from '../../../../scenario/types/mutation.js';
import type { Key } from '../../protocol.js';
import { CONVERTED, type Instance, type Shapes } from '../shapes.js';
import { type Form, listForm, STRING, USUAL_FORMS } from './forms.js';

export class Values {
  constructor(
    private readonly shapes: Shapes,
    private readonly chosen: (field: Typed) => Form | undefined,
  ) {}

  native(field: Typed, text: string | null): unknown {
    return text === null ? null : this.formOf(field).native(text);
  }

  /** A value of the wrong JavaScript type gets a text that is no value of the field. */
  text(field: Typed, value: unknown): string | null {
    if (value === null || value === undefined) return null;
    return this.formOf(field).text(value) ?? `${typeof value}: ${inspect(value, { breakLength: Infinity })}`;
  }

  /** One value for each key column, from the key as it is stored. */
  nativeKey(entity: string, key: Key): unknown[] {
    const { keyColumns } = this.shapes.named(entity);
    return [key].flat().map((part, index) => {
      if (keyColumns[index]?.type !== 'converted') return part;
      return this.native({ type: 'converted' }, String(part).slice(1, -1));
    });
  }

  /** As the harness writes a key that it has read from the tables. */
  keyText(key: unknown[]): string {
    const stored = (part: unknown): unknown =>
      part instanceof Object ? converted(String((part as Instance).text)) : part;
    return key.map(stored).join();
  }

  /** Changes the object that a field holds, without assigning to the field. */
  mutate(field: Typed, held: unknown, { at = [], value }: Pick<StepOf<'mutate'>, 'at' | 'value'>): void {
    // Only the ORM can have put another value there, and the tables will show that the edit is missing.
    if (!(held instanceof Object) || this.formOf(field).text(held) === undefined) return;
    const next =
      value === undefined ? undefined : value === null ? null : this.memberForm(field).native(value);
    switch (mutableKind(field)) {
      case 'binary':
        (held as Uint8Array).set(next as Uint8Array, Number(at[0]));
        break;
      case 'time':
        (held as Date).setTime((next as Date).getTime());
        break;
      case 'converted':
        (held as Instance).text = value;
        break;
      default:
        editPart(held, at, next);
    }
  }

  private formOf(field: Typed): Form {
    return field.array ? listForm(this.memberForm(field)) : this.memberForm(field);
  }

  private memberForm(field: Typed): Form {
    const { type = 'text' } = field;
    if (type !== 'converted') return this.chosen(field) ?? USUAL_FORMS[type];
    const Converted = this.shapes.classOfValue(CONVERTED);
    return {
      native: (text) => new Converted(text),
      text: (value) => (value instanceof Converted ? STRING.text(value.text) : undefined),
    };
  }
}

/** As it would be after a trip through JSON, if it is a `Date` or an array of them. */
export function withTextDates(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withTextDates);
  return value instanceof Date ? value.toISOString() : value;
}

/** An undefined value removes the part. */
function editPart(holder: unknown, [key = '', ...rest]: (string | number)[], value: unknown): void {
  if (!(holder instanceof Object)) return;
  if (rest.length > 0) editPart(Reflect.get(holder, key), rest, value);
  // An assignment to the key `__proto__` would set the prototype.
  else if (value !== undefined)
    Object.defineProperty(holder, key, { value, writable: true, enumerable: true, configurable: true });
  else if (Array.isArray(holder)) holder.splice(Number(key), 1);
  else Reflect.deleteProperty(holder, key);
}
