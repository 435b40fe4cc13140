/** The statements of a test. An object gets a variable only if a later statement mentions it. */
import { indent } from '../../../base/text.js';
import { isPlain } from '../../identifiers.js';
import type { Scope } from './scope.js';
import { literal } from './source.js';

/** Gives the identifier, and sees to it that it is declared. */
export type Variable = () => string;

interface Callback {
  /** The index of the statement before it, which declares its variables that are needed after it. */
  start: number;
}

export class Script {
  private readonly statements: (string | undefined)[] = [];
  /** For each statement, the callbacks that it is in, from the outermost. */
  private readonly places: Callback[][] = [];
  private open: Callback[] = [];

  constructor(private readonly scope: Scope) {}

  add(...statements: string[]): void {
    for (const statement of statements) this.push(statement);
  }

  /** The statements up to `leave` are the body of a callback. */
  enter(head: string): void {
    const start = this.push(undefined);
    this.push(head);
    this.open = [...this.open, { start }];
  }

  leave(tail: string): void {
    this.open = this.open.slice(0, -1);
    this.push(tail);
  }

  /** For an expression that has no effect, and is left out if nothing needs its value. */
  lazy(wanted: string, expression: () => string): Variable {
    return this.declare(wanted, undefined, expression);
  }

  /** For an expression that runs in any case. */
  result(wanted: string, expression: string): Variable {
    return this.declare(wanted, `${expression};`, () => expression);
  }

  /** The last place so far at which the script can be cut, which is never inside a callback. */
  get length(): number {
    return this.open[0]?.start ?? this.statements.length;
  }

  /** Ask only when nothing more will be added, since a later statement can bring an earlier one about. */
  slice(from: number, to?: number): string[] {
    return this.statements
      .map((statement, index) => statement && this.places[index]?.reduce((text) => indent(text), statement))
      .slice(from, to)
      .filter((statement) => statement !== undefined);
  }

  private push(statement: string | undefined): number {
    this.places.push(this.open);
    return this.statements.push(statement) - 1;
  }

  private declare(wanted: string, unused: string | undefined, expression: () => string): Variable {
    const index = this.push(unused);
    let around = this.open;
    let name: string | undefined;
    let value = '';
    return () => {
      if (name === undefined) {
        value = expression();
        // A row that has lost its label is named after its key.
        name = this.scope.claim(isPlain(wanted) ? wanted : 'unlabelled');
        this.statements[index] = `const ${name} = ${value};`;
      }
      const [outermost] = around;
      if (outermost && around.some((callback) => !this.open.includes(callback))) {
        const { start } = outermost;
        this.statements[start] = [this.statements[start] ?? [], `let ${name}: any;`].flat().join('\n');
        this.statements[index] = `${name} = ${value};`;
        around = [];
      }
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
