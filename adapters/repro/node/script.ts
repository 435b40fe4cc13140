/** The statements of a test. An object gets a variable only if a later statement mentions it. */
import { isPlain } from '../../identifiers.js';
import type { Scope } from './scope.js';
import { literal } from './source.js';

/** Gives the identifier, and sees to it that it is declared. */
export type Variable = () => string;

export class Script {
  private readonly statements: (string | undefined)[] = [];

  constructor(private readonly scope: Scope) {}

  add(...statements: string[]): void {
    this.statements.push(...statements);
  }

  /** For an expression that has no effect, and is left out if nothing needs its value. */
  lazy(wanted: string, expression: () => string): Variable {
    return this.declare(wanted, undefined, expression);
  }

  /** For an expression that runs in any case. */
  result(wanted: string, expression: string): Variable {
    return this.declare(wanted, `${expression};`, () => expression);
  }

  get length(): number {
    return this.statements.length;
  }

  /** Ask only when nothing more will be added, since a later statement can bring an earlier one about. */
  slice(from: number, to?: number): string[] {
    return this.statements.slice(from, to).filter((statement) => statement !== undefined);
  }

  private declare(wanted: string, unused: string | undefined, expression: () => string): Variable {
    const index = this.statements.push(unused) - 1;
    let name: string | undefined;
    return () => {
      if (name !== undefined) return name;
      const value = expression();
      // A row that has lost its label is named after its key.
      name = this.scope.claim(isPlain(wanted) ? wanted : 'unlabelled');
      this.statements[index] = `const ${name} = ${value};`;
      return name;
    };
  }
}

/** `trays` for the results of a query for `Tray`. */
export function resultsName(entity: string): string {
  return `${entity.charAt(0).toLowerCase()}${entity.slice(1)}s`;
}

/** The expression that picks one of a list of objects. */
export function withLabel(objects: string, label: string): string {
  return `${objects}.find(({ label }) => label === ${literal(label)})!`;
}
