/** The identifiers of one test file. */
import { words } from '../../../base/text.js';

const KEYWORDS = `abstract any arguments as asserts async await bigint boolean break case catch class const continue
  debugger declare default delete do else enum eval export extends false finally for function if implements import in
  infer instanceof interface intrinsic is keyof let module namespace never new null number object of package private
  protected public readonly require return satisfies static string super switch symbol this throw true try type typeof
  undefined unique unknown using var void while with yield`;

const GLOBALS = `Array BigInt Buffer Date Error Infinity JSON NaN Number Object Promise RangeError Record ReferenceError Reflect Set String Symbol
  SyntaxError TypeError exports globalThis process`;

/** What the tests of every ORM declare. */
const COMMON =
  'URL age clientOptions connect error expect failure isFault labels member members readFileSync rows sent trimmed url';

export class Scope {
  private readonly taken: Set<string>;
  private readonly used = new Set<string>();

  /** `names` are those that the ORM's tests may declare or import. Source for a worker has no types. */
  constructor(
    names: readonly string[],
    readonly isTyped: boolean,
  ) {
    this.taken = new Set([...words(`${KEYWORDS} ${GLOBALS} ${COMMON}`), ...names]);
  }

  /** A free identifier that is as close to `wanted` as can be. */
  claim(wanted: string): string {
    let name = wanted;
    for (let count = 2; this.taken.has(name); count += 1) name = `${wanted}_${count}`;
    this.taken.add(name);
    return name;
  }

  /** Notes that the file has to import this from the ORM. */
  imported(name: string): string {
    this.used.add(name);
    return name;
  }

  get imports(): string[] {
    return [...this.used];
  }
}
