/** Which object of a test each name of the scenario stands for. */

import { missing } from '../../navigation.js';
import type { Variable } from './script.js';
import { Code } from './source.js';

export interface Binding {
  variable: Variable;
  origin: 'new' | 'reference' | 'row';
}

export abstract class Variables<Bound extends Binding = Binding> {
  readonly names = new Map<string, Bound>();
  /** Of the last query. */
  results: Variable = () => '[]';
  /** For each row of an insert with `returning`, the key that came back. */
  readonly returnedKeys = new Map<string, Variable>();
  /** For each row that a direct write made with a key of its own choice, the key columns as SQL has read them. */
  readonly queriedKeys = new Map<string, Variable[]>();
  /** For each open block that has a fresh context, the names of the context around it. */
  private readonly blocks: Map<string, Bound>[] = [];
  /** Whether the current context has been used for anything but reading. */
  isEdited = false;

  /** The first object that the current context gave for a row. */
  abstract holderOf(label: string): Bound | undefined;

  get(name: string): Bound {
    return this.names.get(name) ?? missing('The test', 'object', name);
  }

  enterBlock(isFresh: boolean): void {
    this.blocks.push(new Map(isFresh ? this.names : []));
  }

  leaveBlock(): void {
    for (const [name, bound] of this.blocks.pop() ?? []) this.names.set(name, bound);
  }

  queriedKey(name: string): Code[] | undefined {
    return this.queriedKeys.get(name)?.map((variable) => new Code(variable()));
  }

  variable(name: string): string {
    return this.get(name).variable();
  }
}
