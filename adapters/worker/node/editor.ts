/** The steps that give values to the fields, to-ones and embedded values of an object. */

import type { Values as StepValues, Value } from '../../../scenario/format.js';
import type { PlanStepOf } from '../../repro/plan.js';
import type { OrmContext } from './adapter.js';
import { inOrm, lacking } from './failure.js';
import type { Names } from './names.js';
import type { Instance, Shapes } from './shapes.js';
import { nested, newEmbedded } from './values/embedded.js';
import { unmappedEntries } from './values/unmapped.js';
import { type Values, withTextDates } from './values/values.js';

export class Editor {
  constructor(
    private readonly context: OrmContext,
    private readonly shapes: Shapes,
    private readonly values: Values,
    private readonly names: Names,
  ) {}

  assign(step: PlanStepOf<'set'>): Promise<void> {
    const { context, shapes } = this;
    const { property, value, sql, byKey, target } = step;
    const object = this.names.get(step.object);
    const entity = this.shapes.of(object).name;
    if (byKey)
      return this.put(
        object,
        shapes.placeOfKeyField(entity, property),
        target ? this.keyOf(target)[0] : null,
      );
    if (!sql) return this.set(object, property, value);
    const expression = context.sqlValue?.(shapes.field(entity, property), sql, value) ?? lacking(step);
    return this.put(object, shapes.placeOf(entity, property), expression);
  }

  set(object: Instance, property: string, value: string | null): Promise<void> {
    const entity = this.shapes.of(object).name;
    return this.put(object, this.shapes.placeOf(entity, property), this.native(entity, property, value));
  }

  embed(object: Instance, { property, values }: PlanStepOf<'embed'>): Promise<void> {
    const [entity, path] = [this.shapes.of(object).name, property.split('.')];
    return this.put(
      object,
      path,
      values && newEmbedded(this.shapes, entity, path, this.natives(entity, values)),
    );
  }

  mutate(object: Instance, step: PlanStepOf<'mutate'>): void {
    const field = this.shapes.field(this.shapes.of(object).name, step.property);
    this.values.mutate(field, this.shapes.read(object, step.property), step);
    this.context.edited?.(object);
  }

  async patch(step: PlanStepOf<'patch'>): Promise<void> {
    const { context, names } = this;
    const { object, values, asText, preload, unmapped } = step;
    const entity = preload ? step.entity : this.shapes.of(names.get(object)).name;
    const data = {
      ...nested(this.shapes, entity, this.natives(entity, values, asText)),
      ...unmappedEntries(unmapped),
    };
    if (preload)
      names.bind(object, await (context.preload?.(entity, this.keyOf(step), data) ?? lacking(step)));
    else await (context.patch?.(names.get(object), data, !!unmapped?.length) ?? lacking(step));
  }

  /** A row that is not committed yet has its key in the object of that name. */
  keyOf({ object, entity, key }: Pick<PlanStepOf<'load'>, 'object' | 'entity' | 'key'>): unknown[] {
    if (key !== null) return this.values.nativeKey(entity, key);
    const parts = this.context.keyOf(this.names.get(object));
    if (parts.every((part) => part !== undefined && part !== null)) return parts;
    throw new Error(`"${object}" has no key yet`);
  }

  private natives(entity: string, values: StepValues, asText = false): Record<string, unknown> {
    const entries = Object.entries<Value>(values).map(([name, value]) => {
      const native = this.native(entity, name, Array.isArray(value) ? null : value);
      return [name, asText ? withTextDates(native) : native];
    });
    return Object.fromEntries(entries);
  }

  private native(entity: string, property: string, value: string | null): unknown {
    const field = this.shapes.property(entity, property)?.field;
    if (field) return this.values.native(field, value);
    if (this.shapes.association(entity, property).many)
      throw new Error(`${entity}.${property} is a collection`);
    return value === null ? null : this.names.get(value);
  }

  /** Makes the embedded values on the way that are null. */
  private async put(object: Instance, place: string[], value: unknown): Promise<void> {
    const around = place.slice(0, -1);
    const name = place.at(-1) ?? '';
    if (around.length === 0) return this.context.set(object, name, value);
    if (!this.shapes.at(object, around))
      await this.put(object, around, newEmbedded(this.shapes, this.shapes.of(object).name, around));
    const holder = this.shapes.at(object, around) as Instance;
    await inOrm(() => {
      holder[name] = value;
    });
    this.context.edited?.(object);
  }
}
