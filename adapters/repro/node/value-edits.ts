/** The statements that change a field or an embedded value. They are plain JavaScript, and the same for each ORM. */

import type { Value } from '../../../scenario/format.js';
import { mutableKind } from '../../../scenario/types/mutation.js';
import { nested } from '../../worker/node/values/embedded.js';
import { unmappedEntries } from '../../worker/node/values/unmapped.js';
import type { PlanStepOf } from '../plan.js';
import type { Classes } from './classes.js';
import { Code, literal } from './source.js';
import type { ValueSource } from './values.js';

/** The source of a field's value or a to-one's target, by its flat name. */
export type PartSource = (property: string) => Code | undefined;

export class ValueEdits {
  /** `target` gives the expression for the object that has a name. */
  constructor(
    private readonly classes: Classes,
    private readonly values: ValueSource,
    private readonly target: (name: string) => string,
  ) {}

  /** What a field or a to-one is given. */
  source(entity: string, property: string, value: Value): Code {
    if (typeof value !== 'string') return new Code(this.classes.nullFor(entity, property));
    const field = this.classes.property(entity, property)?.field;
    return field ? this.values.of(field, value) : new Code(this.target(value));
  }

  /** A `Code` is assigned as it is. */
  set(entity: string, object: string, property: string, value: string | null | Code): string[] {
    const source = value instanceof Code ? value : this.source(entity, property, value);
    return this.put(entity, object, this.classes.placeOf(entity, property), source);
  }

  /** With no key, it assigns null. */
  setByKey(entity: string, object: string, property: string, key: Code | undefined): string[] {
    const place = this.classes.placeOfKeyField(entity, property);
    return this.put(entity, object, place, key ?? this.source(entity, property, null));
  }

  /** The plain data of a patch. */
  data({ entity, values, asText, unmapped }: PlanStepOf<'patch'>): Record<string, unknown> {
    const entries = Object.entries<Value>(values).map(([name, value]) => {
      const source = this.source(entity, name, value);
      const field = this.classes.property(entity, name)?.field;
      const isText = asText && value !== null && field && this.values.nativeOf(field).endsWith('date');
      if (!isText) return [name, source];
      const text = field.array ? 'map((date) => date?.toISOString() ?? null) as never' : 'toISOString()';
      return [name, new Code(`${source.text}.${text}`)];
    });
    return { ...nested(this.classes, entity, Object.fromEntries(entries)), ...unmappedEntries(unmapped) };
  }

  /** It first makes the embedded values on the way that are null. */
  private put(entity: string, object: string, place: string[], source: Code): string[] {
    const path = place.slice(0, -1);
    const made = path.map((_, index) => path.slice(0, index + 1));
    return [
      ...made.map((inner) => `${[object, ...inner].join('.')} ??= ${this.embedded(entity, inner).text};`),
      `${[object, ...place].join('.')} = ${source.text};`,
    ];
  }

  embed(entity: string, object: string, { property, values }: PlanStepOf<'embed'>): string[] {
    const path = property.split('.');
    const outer = path.slice(1).map((_, index) => path.slice(0, index + 1));
    const part: PartSource = (name) => {
      const value = values?.[name] ?? null;
      // The class leaves a part with a default unset.
      const hasDefault = this.classes.property(entity, name)?.field?.default !== undefined;
      return value === null && !hasDefault ? undefined : this.source(entity, name, value);
    };
    return [
      ...outer.map((inner) => `${[object, ...inner].join('.')} ??= ${this.embedded(entity, inner).text};`),
      `${object}.${property} = ${values ? this.embedded(entity, path, part).text : 'null'};`,
    ];
  }

  /** A new embedded value. A part with no source stays as its class starts it, and so does a nested value with no such part. */
  embedded(entity: string, path: string[], part: PartSource = () => undefined): Code {
    const { identifier, fields, relations, nested: within } = this.classes.embeddedAt(entity, path);
    const names = [...fields.map(({ name }) => name), ...relations.map(({ property }) => property)];
    const inner = within.filter(({ parts }) => parts.some((name) => part(name) !== undefined));
    const given = literal({
      ...Object.fromEntries(names.map((name) => [name, part(name)])),
      ...Object.fromEntries(inner.map((one) => [one.name, this.embedded(entity, one.path, part)])),
    });
    return new Code(given === '{}' ? `new ${identifier}()` : `Object.assign(new ${identifier}(), ${given})`);
  }

  mutate(entity: string, object: string, { property, at = [], value }: PlanStepOf<'mutate'>): string {
    const field = this.classes.field(entity, property);
    const held = `${object}.${this.classes.placeOf(entity, property).join('!.')}`;
    const given = value === undefined ? undefined : this.values.member(field, value).text;
    switch (mutableKind(field)) {
      case 'json':
        return editOf(held, at, given);
      case 'array':
        return editOf(`${held}!`, at, given);
      case 'binary':
        return editOf(`${held}!`, at, `0x${Number.parseInt(`${value}`, 16).toString(16)}`);
      case 'time':
        return `${held}!.setTime(${given}.getTime());`;
      default:
        return `${held}!.text = ${literal(value)};`;
    }
  }
}

/** The types of an ORM's calls know only mapped keys. */
export function patchSource({ unmapped }: PlanStepOf<'patch'>, data: object): string {
  return `${literal(data)}${unmapped?.length ? ' as never' : ''}`;
}

/** With no value, the part is removed. */
function editOf(root: string, at: (string | number)[], value: string | undefined): string {
  const access = (key: string | number | undefined): string =>
    typeof key === 'string' && /^[A-Za-z]\w*$/.test(key) ? `.${key}` : `[${literal(key)}]`;
  const [holder, key] = [`${root}${at.slice(0, -1).map(access).join('')}`, at.at(-1)];
  if (value === undefined)
    return typeof key === 'number' ? `${holder}.splice(${key}, 1);` : `delete ${holder}${access(key)};`;
  if (key !== '__proto__') return `${holder}${access(key)} = ${value};`;
  // An assignment would set the prototype.
  const descriptor = { value: new Code(value), enumerable: true, writable: true, configurable: true };
  return `Object.defineProperty(${holder}, '__proto__', ${literal(descriptor)});`;
}
