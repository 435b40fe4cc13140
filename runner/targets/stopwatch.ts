import type { Timing } from '../../reports/results/timings.js';

function secondsSince(start: number): number {
  return Math.round(performance.now() - start) / 1000;
}

/** Times one target, from its install to its last case. */
export class Stopwatch {
  private readonly start = performance.now();
  private readonly cases: Timing['cases'] = [];

  async time<T>(name: string, work: () => Promise<T>): Promise<T> {
    const start = performance.now();
    const result = await work();
    this.cases.push({ name, seconds: secondsSince(start) });
    return result;
  }

  read(): Pick<Timing, 'seconds' | 'cases'> {
    return { seconds: secondsSince(this.start), cases: this.cases };
  }
}
