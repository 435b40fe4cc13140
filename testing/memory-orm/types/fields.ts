import type { FieldLayout } from '../../../scenario/layout.js';
import type { Native } from './native.js';

type Place = Pick<FieldLayout, 'name' | 'path'>;

/** The fields of an object, or of an embedded value in it. An embedded value that is null is absent. */
export class Fields {
  private readonly values = new Map<string, Native>();
  private readonly embedded = new Map<string, Fields>();

  get({ name, path = [] }: Place): Native {
    return this.at(path)?.values.get(name) ?? null;
  }

  /** Whether it has been given a value or null. */
  has({ name, path = [] }: Place): boolean {
    return this.at(path)?.values.has(name) ?? false;
  }

  set({ name, path = [] }: Place, value: Native): void {
    this.made(path).values.set(name, value);
  }

  /** Sets the embedded value at this path to null. */
  discard(path: string[]): void {
    this.made(path.slice(0, -1)).embedded.delete(path.at(-1) ?? '');
  }

  copy(copyValue: (value: Native) => Native): Fields {
    const copy = new Fields();
    for (const [name, value] of this.values) copy.values.set(name, copyValue(value));
    for (const [name, inner] of this.embedded) copy.embedded.set(name, inner.copy(copyValue));
    return copy;
  }

  private at(path: string[]): Fields | undefined {
    return path.reduce<Fields | undefined>((outer, part) => outer?.embedded.get(part), this);
  }

  private made([name, ...rest]: string[]): Fields {
    if (name === undefined) return this;
    const inner = this.embedded.get(name) ?? new Fields();
    this.embedded.set(name, inner);
    return inner.made(rest);
  }
}
