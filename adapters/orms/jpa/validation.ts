/** Bean Validation: the validator, and constraints that no legal program breaks. */

import { block } from './java/syntax.js';
import type { ClassSource } from './mapping/class-source.js';
import { hasSetting, type Printing } from './mapping/printing.js';
import type { Artifact } from './maven.js';
import type { Vendor } from './providers.js';

/** Its static `create` gives the factory that the persistence unit is handed. */
export const VALIDATORS = 'Validators';

const CONSTRAINTS = { label: '@NotNull', sized: '@Size(max = 1_000_000)', embedded: '@Valid' };

export function validatorOf({ namespace }: Vendor): Artifact {
  const version = namespace === 'javax.persistence' ? '6.2.5.Final' : '8.0.3.Final';
  return { group: 'org.hibernate.validator', id: 'hibernate-validator', version };
}

/** The default interpolator of messages would need an expression language. */
export function validationClasses(printing: Printing): ClassSource[] {
  if (!hasSetting(printing, 'validated')) return [];
  const create = block('public static ValidatorFactory create()', [
    `return Validation.byDefaultProvider()
    .configure()
    .messageInterpolator(new ParameterMessageInterpolator())
    .buildValidatorFactory();`,
  ]);
  return [{ name: VALIDATORS, annotations: [], attributes: [], methods: [create] }];
}

export function constraints(printing: Printing, kind: keyof typeof CONSTRAINTS): string[] {
  return hasSetting(printing, 'validated') ? [CONSTRAINTS[kind]] : [];
}
