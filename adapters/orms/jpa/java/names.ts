/** What a scenario's names become in Java. Each stays as it is unless Java, or the project, has a use for it. */

import { capitalized, words } from '../../../../base/text.js';
import { Identifiers, plain } from '../../../identifiers.js';

const KEYWORDS =
  words(`abstract assert boolean break byte case catch char class const continue default do double else
  enum extends false final finally float for goto if implements import instanceof int interface long native new null
  package permits private protected public record return sealed short static strictfp super switch synchronized this
  throw throws transient true try var void volatile while yield`);

const OWN_CLASSES = words(
  'ReproTest Database SqlLog OldMembers Enhancement Listeners Hooks MapCache Entries Validators',
);
const OWN_VARIABLES = words('em factory each entry refusal results earlier session connection');

/** Hibernate's proxies and OpenJPA's enhancer add members of these names. */
const ADDED_FIELD = /^(hibernateLazyInitializer$|pc[A-Z])/;

/** Case does not set two identifiers apart, since files and columns may ignore it. */
function namespace(reserved: string[]): Identifiers {
  return new Identifiers(reserved, (name) => name.toLowerCase());
}

function lowered(name: string): string {
  return plain(name).replace(/^./, (letter) => letter.toLowerCase());
}

export class Names {
  private readonly classes: Identifiers;
  private readonly fields = namespace(KEYWORDS);
  private readonly variables = namespace([...KEYWORDS, ...OWN_VARIABLES]);
  private temporaries = 0;

  constructor(importedTypes: string[]) {
    this.classes = namespace([...importedTypes, ...OWN_CLASSES]);
  }

  /** Providers would take `Tray_` for the static metamodel of `Tray`, and the helpers have a type `T`. */
  entity(name: string): string {
    const wanted = capitalized(plain(name)).replace(/_$|^T$/, '$&Entity');
    return this.classes.of(name, wanted, 'Entity');
  }

  /** A class that the mapping implies, such as that of a key. */
  support(name: string): string {
    return this.classes.of(` ${name}`, name, 'Class');
  }

  embeddable(entity: string, path: string[]): string {
    const wanted = [this.entity(entity), ...path.map((name) => capitalized(plain(name)))].join('');
    return this.classes.of(`${entity}.${path.join('.')}`, wanted.replace(/_$/, '_Value'), 'Class');
  }

  field(property: string): string {
    const wanted = lowered(property);
    return this.fields.of(property, ADDED_FIELD.test(wanted) ? `${wanted}_` : wanted);
  }

  getter(property: string): string {
    return `get${capitalized(this.field(property))}`;
  }

  setter(property: string): string {
    return `set${capitalized(this.field(property))}`;
  }

  variable(object: string): string {
    return this.variables.of(object, lowered(object));
  }

  temporary(stem: string): string {
    const name = `${stem}${++this.temporaries}`;
    return this.variables.of(` ${name}`, name);
  }
}
