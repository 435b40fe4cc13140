import type { Setting } from '../../../../scenario/format.js';
import { ELEMENT, KEY, KEY_PART, LABEL, type Layout, SPARE, VERSION } from '../../../../scenario/layout.js';
import { Navigation } from '../../../navigation.js';
import type { Dialect } from '../../../worker/protocol.js';
import { Imports } from '../java/imports.js';
import { Names } from '../java/names.js';
import type { Vendor } from '../providers.js';

/** The property in which a converted value has its text. */
export const TEXT = 'text';

/** What every class of one mapping is written from. */
export interface Printing {
  mapping: Navigation;
  database: Dialect;
  vendor: Vendor;
  imports: Imports;
  names: Names;
}

export function hasSetting({ mapping }: Printing, setting: Setting): boolean {
  return !!mapping.layout.settings?.includes(setting);
}

export function printingOf(vendor: Vendor, database: Dialect, layout: Layout): Printing {
  const imports = new Imports(vendor.namespace, vendor.types);
  const names = new Names(imports.taken);
  // Entities keep their names before the classes that they imply. These fields must match their columns.
  for (const { name } of layout.entities) names.entity(name);
  for (const name of [KEY, KEY_PART, LABEL, VERSION, ELEMENT, SPARE, TEXT]) names.field(name);
  return { mapping: new Navigation(layout), database, vendor, imports, names };
}
