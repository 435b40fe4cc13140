/** What every part of one project is written from. */
import type { Plan } from '../../../repro/plan.js';
import type { Provider } from '../providers.js';
import { Imports } from './java/imports.js';
import { Names } from './java/names.js';
import { Navigation } from './model/navigation.js';
import { type Vendor, vendorOf } from './vendor.js';

export interface Subject {
  plan: Plan;
  vendor: Vendor;
  mapping: Navigation;
  imports: Imports;
  names: Names;
}

export function subjectOf(provider: Provider, plan: Plan): Subject {
  const vendor = vendorOf(provider, plan);
  const imports = new Imports(vendor.namespace, vendor.types);
  const names = new Names(imports.taken);
  // The scenario's own names choose first.
  for (const { name } of plan.layout.entities) names.entity(name);
  for (const object of Object.keys(plan.entities)) names.variable(object);
  return { plan, vendor, mapping: new Navigation(plan.layout), imports, names };
}
