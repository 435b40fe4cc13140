/** Fields that a load leaves out. An ORM may fetch one all the same, so the model knows only when an object must have it. */

import type { Context, Item } from '../model/context.js';
import type { Fact } from '../model/facts.js';

export function lazyFieldsOf({ entity }: Item): string[] {
  return entity.fields.flatMap(({ name, lazy }) => (lazy ? name : []));
}

/** Whether the field is lazy, and the program has neither assigned it nor asked for it. */
export function mayLack(item: Item, field: string): boolean {
  return lazyFieldsOf(item).includes(field) && !item.present?.includes(field);
}

/** A call that reads rows over their objects may drop the lazy fields of any that it meets. */
export function forgetLazyFields({ items }: Context): void {
  for (const item of items.values())
    item.present &&= item.present.filter((field) => field in (item.since.fields ?? {}));
}

/** Why an update of the object must leave some of its columns alone. */
export function lazyFacts(context: Context, item: Item): Fact[] {
  const edited = item.since.fields;
  if (!edited || !context.isStored(item)) return [];
  return lazyFieldsOf(item)
    .filter((field) => mayLack(item, field) && !(field in edited))
    .map((field) => ({
      row: item.name,
      field,
      step: null,
      rule: 'partial-state',
      situation: 'lazy-field',
      text: `${item.name}.${field} is lazy, so it is not loaded, and no step assigns it`,
    }));
}
