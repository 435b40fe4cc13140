/** Gives each name of a plan a Python identifier. One that is taken gets an underscore, as PEP 8 advises. */

import { words } from '../../../../base/text.js';
import { Identifiers } from '../../../identifiers.js';
import { TYPE_NAMES } from '../mapping/types.js';
import { HELPER_NAMES } from '../repro/helpers.js';
import { IMPORTABLE } from './imports.js';

const KEYWORDS = words(`
  False None True and as assert async await break class continue def del elif else except finally for from global
  if import in is lambda nonlocal not or pass raise return try while with yield`);

/** Those that a test uses, and two that an annotation would resolve to `OSError`. */
const BUILT_INS = words(`
  AssertionError Exception bool bytes classmethod frozenset hash int isinstance len list print range set sorted
  staticmethod str super tuple vars
  EnvironmentError IOError`);

const OWN = words('Base add_children before_flush engine new_uuid uuid_bits');

/** pytest looks for these in a module. */
const PYTEST = words(`
  pytest_generate_tests pytest_plugins pytestmark setUpModule setup_function setup_module tearDownModule
  teardown_function teardown_module`);

/** `self` cannot be a keyword argument of the constructor. The last three are methods of composites. */
const NO_ATTRIBUTES = words('metadata mro registry self changed coerce from_columns');

const LOCALS = words(`
  added attempt connection context each earlier holder instance instances label mapper member other results rows self
  session statement tmp_path url writes`);

export function isKeyword(name: string): boolean {
  return KEYWORDS.includes(name);
}

/** The module's names must all be given before those of the scopes inside it. */
export function newScopes(): Record<'module' | 'attributes' | 'variables', Identifiers> {
  const everywhere = [...KEYWORDS, ...BUILT_INS, ...IMPORTABLE, ...HELPER_NAMES, ...TYPE_NAMES, ...OWN];
  const module = new Identifiers([...everywhere, ...PYTEST, ...LOCALS]);
  const inner = (reserved: string[]): Identifiers =>
    new Identifiers([...everywhere, ...reserved], String, module);
  const variables = inner(words('attempt each earlier member results rows session statement writes'));
  return { module, attributes: inner(NO_ATTRIBUTES), variables };
}
