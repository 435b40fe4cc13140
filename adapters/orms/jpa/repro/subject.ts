import type { TestPlan } from '../../../repro/plan.js';
import { type Printing, printingOf } from '../mapping/printing.js';
import { type Provider, vendorOf } from '../providers.js';

/** What every part of one project is written from. */
export interface Subject extends Printing {
  plan: TestPlan;
}

export function subjectOf(provider: Provider, plan: TestPlan): Subject {
  const printing = printingOf(vendorOf(provider, plan.orm.version), plan.database, plan.layout);
  for (const object of Object.keys(plan.entities)) printing.names.variable(object);
  return { ...printing, plan };
}
