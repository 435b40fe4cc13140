/** Which object of a test each name of the scenario stands for. */

import { missing } from '../../navigation.js';
import type { Variable } from './script.js';

export interface Binding {
  variable: Variable;
  origin: 'new' | 'reference' | 'row';
}

export abstract class Variables<Bound extends Binding = Binding> {
  readonly names = new Map<string, Bound>();
  /** Of the last query. */
  results: Variable = () => '[]';
  /** Whether the current context has been used for anything but reading. */
  isEdited = false;

  /** The first object that the current context gave for a row. */
  abstract holderOf(label: string): Bound | undefined;

  get(name: string): Bound {
    return this.names.get(name) ?? missing('The test', 'object', name);
  }

  variable(name: string): string {
    return this.get(name).variable();
  }
}
