/** What a scenario's names become in Java. Each stays as it is unless Java, or the project, has a use for it. */
import { InputError } from '../../../../input/input-error.js';
import { words } from './imports.js';
import { capitalized } from './syntax.js';

const KEYWORDS =
  words(`abstract assert boolean break byte case catch char class const continue default do double else
  enum extends false final finally float for goto if implements import instanceof int interface long native new null
  package permits private protected public record return sealed short static strictfp super switch synchronized this
  throw throws transient true try var void volatile while yield`);

const OWN_CLASSES = words('ReproTest Database SqlLog OldMembers Enhancement');
const OWN_VARIABLES = words('em factory each entry refusal results earlier');

/** Hibernate's proxies and OpenJPA's enhancer add members of these names. */
const ADDED_FIELD = /^(hibernateLazyInitializer$|pc[A-Z])/;

export function identifier(name: string): string {
  if (/^[A-Za-z]\w*$/.test(name)) return name;
  throw new InputError(`${JSON.stringify(name)} cannot be a name in a test: it is no plain identifier`);
}

/** Gives each name its own identifier. Case does not set two apart, since files and columns may ignore it. */
class Namespace {
  private readonly given = new Map<string, string>();
  private readonly taken: Set<string>;

  constructor(reserved: string[]) {
    this.taken = new Set(reserved.map((name) => name.toLowerCase()));
  }

  of(key: string, wanted: string, suffix: string): string {
    let name = this.given.get(key);
    if (name === undefined) {
      name = wanted;
      while (this.taken.has(name.toLowerCase())) name += suffix;
      this.taken.add(name.toLowerCase());
      this.given.set(key, name);
    }
    return name;
  }
}

function lowered(name: string): string {
  return identifier(name).replace(/^./, (letter) => letter.toLowerCase());
}

export class Names {
  private readonly classes: Namespace;
  private readonly fields = new Namespace(KEYWORDS);
  private readonly variables = new Namespace([...KEYWORDS, ...OWN_VARIABLES]);
  private temporaries = 0;

  constructor(importedTypes: string[]) {
    this.classes = new Namespace([...importedTypes, ...OWN_CLASSES]);
  }

  /** Providers would take `Tray_` for the static metamodel of `Tray`, and the helpers have a type `T`. */
  entity(name: string): string {
    const wanted = capitalized(identifier(name)).replace(/_$|^T$/, '$&Entity');
    return this.classes.of(name, wanted, 'Entity');
  }

  /** A class that the mapping implies, such as that of a key. */
  support(name: string): string {
    return this.classes.of(` ${name}`, name, 'Class');
  }

  field(property: string): string {
    const wanted = lowered(property);
    return this.fields.of(property, ADDED_FIELD.test(wanted) ? `${wanted}_` : wanted, '_');
  }

  getter(property: string): string {
    return `get${capitalized(this.field(property))}`;
  }

  setter(property: string): string {
    return `set${capitalized(this.field(property))}`;
  }

  variable(object: string): string {
    return this.variables.of(object, lowered(object), '_');
  }

  temporary(stem: string): string {
    const name = `${stem}${++this.temporaries}`;
    return this.variables.of(` ${name}`, name, '_');
  }
}
