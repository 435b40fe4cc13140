import { sum } from '../base/collections.js';

/** Random choices that are resolved one by one, so that each can depend on the state of the model. */
export class Choices {
  constructor(private readonly numbers: Iterator<number>) {}

  /** From 0 up to, but without, `count`. */
  below(count: number): number {
    return this.numbers.next().value % count;
  }

  between(least: number, most: number): number {
    return least + this.below(most - least + 1);
  }

  chance(percent: number): boolean {
    return this.below(100) < percent;
  }

  pick<T>(options: readonly T[]): T | undefined {
    return options.length > 0 ? options[this.below(options.length)] : undefined;
  }

  weighted<T>(options: readonly (readonly [T, number])[]): T | undefined {
    const total = sum(options, ([, weight]) => weight);
    let rest = total > 0 ? this.below(total) : 0;
    for (const [option, weight] of options) {
      rest -= weight;
      if (rest < 0) return option;
    }
    return undefined;
  }

  shuffled<T>(items: readonly T[]): T[] {
    const rest = [...items];
    return items.flatMap(() => rest.splice(this.below(rest.length), 1));
  }

  some<T>(items: readonly T[], percent: number): T[] {
    return items.filter(() => this.chance(percent));
  }
}
