/** Gives each name of a plan a Python identifier. One that is taken gets an underscore, as PEP 8 advises. */
import { InputError } from '../../../../input/input-error.js';
import { HELPER_NAMES } from '../repro/helpers.js';
import { IMPORTABLE } from './imports.js';

const words = (text: string): string[] => text.trim().split(/\s+/);

const KEYWORDS = words(`
  False None True and as assert async await break class continue def del elif else except finally for from global
  if import in is lambda nonlocal not or pass raise return try while with yield`);

/** Those that a test uses, and two that an annotation would resolve to `OSError`. */
const BUILT_INS = words(`
  AssertionError Exception frozenset hash int isinstance list print range set sorted str tuple vars
  EnvironmentError IOError`);

const OWN = words('Base add_children before_flush engine new_uuid uuid_bits');

/** pytest looks for these in a module. */
const PYTEST = words(`
  pytest_generate_tests pytest_plugins pytestmark setUpModule setup_function setup_module tearDownModule
  teardown_function teardown_module`);

/** `self` cannot be a keyword argument of the constructor. */
const NO_ATTRIBUTES = words('metadata mro registry self');

const LOCALS = words(`
  attempt child connection context each earlier instance instances label mapper member other parent results self session
  tmp_path url writes`);

export function isPlain(name: string): boolean {
  return /^[A-Za-z]\w*$/.test(name);
}

export function plain(name: string): string {
  if (isPlain(name)) return name;
  throw new InputError(
    `${JSON.stringify(name)} cannot be a name in a test: a name is a letter followed by letters, digits or underscores`,
  );
}

export function isKeyword(name: string): boolean {
  return KEYWORDS.includes(name);
}

export class Scope {
  private readonly given = new Map<string, string>();
  private readonly taken: Set<string>;

  constructor(
    taken: Iterable<string>,
    private readonly outer?: Scope,
  ) {
    this.taken = new Set(taken);
  }

  /** The same identifier for the same `kind` and `name`, and for nothing else. */
  of(kind: string, name: string): string {
    const key = `${kind} ${name}`;
    let identifier = this.given.get(key);
    if (identifier === undefined) {
      identifier = plain(name);
      while (this.taken.has(identifier) || this.outer?.gave(identifier)) identifier += '_';
      this.taken.add(identifier);
      this.given.set(key, identifier);
    }
    return identifier;
  }

  private gave(identifier: string): boolean {
    return [...this.given.values()].includes(identifier);
  }
}

/** The module's names must all be given before those of the scopes inside it. */
export function newScopes(): Record<'module' | 'attributes' | 'variables', Scope> {
  const everywhere = [...KEYWORDS, ...BUILT_INS, ...IMPORTABLE, ...HELPER_NAMES, ...OWN];
  const module = new Scope([...everywhere, ...PYTEST, ...LOCALS]);
  return {
    module,
    attributes: new Scope([...everywhere, ...NO_ATTRIBUTES], module),
    variables: new Scope(
      [...everywhere, 'attempt', 'each', 'earlier', 'member', 'results', 'session', 'writes'],
      module,
    ),
  };
}
